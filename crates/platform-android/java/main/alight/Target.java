package alight;

import android.graphics.drawable.Drawable;

/**
 * Something other than an {@code ImageView} that shows a picture. It is called on the main thread.
 */
public interface Target {
  /**
   * Shows the picture, a placeholder or an error picture, or with null nothing. A picture is a
   * {@code BitmapDrawable}; if it is animated, it is an {@code Animatable2} and invalidates itself
   * at each frame.
   */
  void show(Drawable drawable);

  /** A load began. A picture in memory skips this. Like the next three, it calls {@link #show}. */
  default void onStarted(Drawable placeholder) {
    show(placeholder);
  }

  /** The picture is ready, or before it a thumbnail or a preview. */
  default void onReady(Drawable picture) {
    show(picture);
  }

  /** The load failed. The drawable is the fallback, the error picture, the placeholder or null. */
  default void onFailed(Drawable error) {
    show(error);
  }

  /** The load was cleared or paused. Let go of its picture. */
  default void onCleared(Drawable placeholder) {
    show(placeholder);
  }
}
