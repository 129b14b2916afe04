package alight;

/** The order in which waiting work starts. */
public enum Priority {
  /** Not on screen yet. */
  LOW,
  /** The default. */
  NORMAL,
  /** Ahead of ordinary loads. */
  HIGH,
  /** Ahead of everything. */
  IMMEDIATE,
}
