package alight;

import android.graphics.Canvas;
import android.graphics.Matrix;
import android.graphics.Rect;
import android.graphics.drawable.Drawable;
import android.os.SystemClock;
import android.widget.ImageView;

/** Draws the moments of a transition, which Rust works out. */
final class Fade {
  private static final int OLD_OPACITY = 0;
  private static final int NEW_OPACITY = 1;
  private static final int SCALE = 2;
  private static final int RIGHT = 3;
  private static final int DOWN = 4;

  private final ImageView view;
  private final long receiver;
  private final boolean keepsOld;
  private final Drawable old;
  private final Matrix oldMatrix;
  private final Matrix undoNewMatrix = new Matrix();
  private final long start = SystemClock.uptimeMillis();
  private final float[] blend = new float[DOWN + 1];
  private boolean isOver;

  /** A fade from what {@code view} shows now. */
  Fade(ImageView view, long receiver, boolean keepsOld) {
    this.keepsOld = keepsOld;
    this.view = view;
    this.receiver = receiver;
    old = view.getDrawable();
    oldMatrix = new Matrix(view.getImageMatrix());
    if (old instanceof PictureDrawable) {
      ((PictureDrawable) old).fadeIn(null);
    }
  }

  /** Returns false once it is over. */
  boolean advance() {
    isOver = isOver || !Native.blend(receiver, SystemClock.uptimeMillis() - start, blend);
    if (isOver) {
      blend[OLD_OPACITY] = keepsOld ? 1 : 0;
    }
    return !isOver;
  }

  /** Whether the old drawable stays behind the new one after the end. */
  boolean keepsOld() {
    return keepsOld;
  }

  /** The old drawable stays where it was, whatever the shape of the new one. */
  void drawOld(Canvas canvas) {
    if (old == null || !view.getImageMatrix().invert(undoNewMatrix)) {
      return;
    }
    int alpha = Math.round(255 * blend[OLD_OPACITY]);
    int saved = alpha >= 255 ? canvas.save() : canvas.saveLayerAlpha(null, alpha);
    canvas.concat(undoNewMatrix);
    canvas.concat(oldMatrix);
    old.draw(canvas);
    canvas.restoreToCount(saved);
  }

  void placeNew(Canvas canvas, Rect bounds) {
    canvas.translate(blend[RIGHT] * bounds.width(), blend[DOWN] * bounds.height());
    canvas.scale(blend[SCALE], blend[SCALE], bounds.exactCenterX(), bounds.exactCenterY());
  }

  float newOpacity() {
    return Math.max(0, Math.min(1, blend[NEW_OPACITY]));
  }
}
