package alight;

/** Looks inside the test library. */
final class Probe {
  static {
    System.loadLibrary("alight_probe");
  }

  private Probe() {}

  /** Says how the next loader differs from the default. See {@code configure} in the library. */
  static native void choose(String variant);

  /** Panics on a name that it does not know. */
  static native long read(String name);

  /** Loads into a slot on a host attached from Rust. Returns why that failed, or an empty text. */
  static native String attach(Object context, String url);
}
