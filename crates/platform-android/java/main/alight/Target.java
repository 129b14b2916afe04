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
}
