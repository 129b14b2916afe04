package alight;

import android.graphics.Bitmap;

/**
 * Hears how a load ends, on the main thread, just before its view or target does. All listeners
 * run, and if any returns true the view is left as it is. They may start or clear any load.
 *
 * <p>{@code source} is what was given to {@code load}. {@code isFirst} says that no picture of this
 * request shows yet, such as a thumbnail.
 */
public interface RequestListener {
  /**
   * A picture is ready. Its bitmap may be kept, but is shared: do not change or recycle it. That of
   * an animation changes with each frame. Default: false.
   */
  default boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
    return false;
  }

  /** A load failed. Clearing one is not a failure. Default: false. */
  default boolean onFailed(Object source, LoadException error, boolean isFirst) {
    return false;
  }
}
