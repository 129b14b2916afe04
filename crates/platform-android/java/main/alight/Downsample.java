package alight;

/** How a picture is scaled towards the size, before any transformation. All keep its shape. */
public enum Downsample {
  /** The largest size that fits inside, never enlarged. */
  CENTER_INSIDE,
  /** The largest size that fits inside, enlarged if need be. */
  FIT_CENTER,
  /** The smallest size that covers, enlarged if need be. */
  CENTER_OUTSIDE,
  /** Halved for as long as it still covers. */
  AT_LEAST,
  /** Halved until it fits inside. */
  AT_MOST,
  /** The picture's own size. */
  NONE,
}
