package alight;

/** The tier that answered a load. */
public enum Origin {
  /** A download. */
  REMOTE,
  /** A file, an asset, a resource, a content URI or bytes. */
  LOCAL,
  /** The original in the disk cache. */
  DATA_CACHE,
  /** The result in the disk cache. */
  RESOURCE_CACHE,
  /** Memory. */
  MEMORY,
}
