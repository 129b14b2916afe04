package alight;

import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.PixelFormat;
import android.graphics.drawable.BitmapDrawable;

/** A loaded picture. It can fade in. */
class PictureDrawable extends BitmapDrawable {
  private Fade fade;

  PictureDrawable(Resources resources, Bitmap bitmap) {
    super(resources, bitmap);
  }

  /** With null, ends a fade. */
  final void fadeIn(Fade next) {
    fade = next;
  }

  /** Draws with the alpha that {@link #getPaint} has. */
  void drawPicture(Canvas canvas) {
    super.draw(canvas);
  }

  @Override
  public final void draw(Canvas canvas) {
    boolean isFading = fade != null && fade.advance();
    if (!isFading && fade != null && !fade.keepsOld()) {
      fade = null;
    }
    if (fade != null) {
      fade.drawOld(canvas);
    }
    if (!isFading) {
      drawPicture(canvas);
      return;
    }
    int saved = canvas.save();
    int alpha = getPaint().getAlpha();
    fade.placeNew(canvas, getBounds());
    getPaint().setAlpha(Math.round(alpha * fade.newOpacity()));
    drawPicture(canvas);
    getPaint().setAlpha(alpha);
    canvas.restoreToCount(saved);
    invalidateSelf();
  }

  /** Android may leave out what is behind an opaque drawable, which one that fades in is not. */
  @Override
  @SuppressWarnings("deprecation") // ImageView still asks.
  public int getOpacity() {
    return fade != null ? PixelFormat.TRANSLUCENT : super.getOpacity();
  }
}
