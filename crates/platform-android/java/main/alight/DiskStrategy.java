package alight;

/** What a load reads from and writes to the disk cache. */
public enum DiskStrategy {
  /** Nothing. */
  NONE,
  /** The original bytes. */
  DATA,
  /** The resized and transformed result. */
  RESOURCE,
  /** Results, and the originals of remote sources. */
  ALL,
  /** The default: remote originals, and the results that save much work. */
  AUTOMATIC,
}
