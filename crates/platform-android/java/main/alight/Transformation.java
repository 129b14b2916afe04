package alight;

import android.graphics.Bitmap;

/** A change of the app's own to a picture. The memory cache may keep it, so it must hold no view. */
public interface Transformation {
  /**
   * Names the change and its parameters in cache keys. It must be the same in every run, and differ
   * whenever the result would.
   */
  String cacheKey();

  /**
   * Makes the new picture, on a worker, for every frame of an animation. It may draw on {@code
   * bitmap} and return that. The size is the request's, or without one the bitmap's own.
   */
  Bitmap transform(Bitmap bitmap, int width, int height);
}
