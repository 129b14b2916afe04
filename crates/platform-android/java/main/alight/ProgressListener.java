package alight;

/** Hears how far a download is, on the main thread and at most once a frame. */
public interface ProgressListener {
  /** Both are in bytes. {@code total} is -1 if the server has not said. */
  void onProgress(long received, long total);
}
