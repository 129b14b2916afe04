package alight;

/** The calls from Java to Rust. Hosts and receivers go by number. */
final class Native {
  private Native() {}

  static native void start(
      String cacheDir,
      int width,
      int height,
      int memoryMib,
      boolean lowRam,
      boolean mayWatch,
      long[] settings);

  static native void runTask();

  static native void trimMemory(int level);

  static native void clearMemory();

  static native void clearDiskCache();

  static native void setNetwork(
      long handle, boolean isValidated, boolean isBlocked, boolean isNews);

  static native void setNetworkCost(boolean isMetered, boolean savesData);

  static native void openHost(long host, long parent);

  static native void tellHost(long host, String event);

  static native boolean isPaused(long host);

  /** Returns what {@link #setLayout} does. */
  static native boolean bind(
      long host, long receiver, char[] words, Object[] operands, int[] layout);

  static native void preload(long host, String[] words, Object[] operands);

  static native void submit(
      long host, long id, String[] words, Object[] operands, boolean wantsBytes);

  static native void cancel(long submission);

  static native void invalidate(String[] words, Object[] operands);

  static native void invalidateCacheKey(String key);

  static native void clear(long receiver);

  /** Returns true if the view has outgrown its picture, and Rust waits for its size to settle. */
  static native boolean setLayout(long receiver, int[] layout, boolean isSettled);

  static native void setPlaying(long receiver, boolean isPlaying);

  static native boolean isPlaying(long receiver);

  static native void setAttached(long receiver, boolean isAttached);

  static native void setShown(long receiver, boolean isShown);

  /** Fills in old opacity, new opacity, scale and offsets. Returns false once the fade is over. */
  static native boolean blend(long receiver, long elapsedMillis, float[] into);
}
