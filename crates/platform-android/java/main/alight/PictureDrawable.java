package alight;

import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.PixelFormat;
import android.graphics.drawable.BitmapDrawable;

/** A loaded picture. It can fade in, and tells Rust whether it is seen, so that animations halt. */
class PictureDrawable extends BitmapDrawable {
  final long receiver;
  private Fade fade;

  PictureDrawable(Resources resources, Bitmap bitmap, long receiver) {
    super(resources, bitmap);
    this.receiver = receiver;
  }

  /** With null, ends a fade. */
  final void fadeIn(Fade next) {
    fade = next;
  }

  /** Whether this is what its receiver shows now. The app may keep earlier pictures. */
  final boolean isCurrent() {
    Receiver owner = MainThread.isCurrent() ? Receivers.get(receiver) : null;
    return owner != null && owner.picture == this;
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

  @Override
  public final boolean setVisible(boolean visible, boolean restart) {
    if (isCurrent()) {
      Native.setShown(receiver, visible);
    }
    return super.setVisible(visible, restart);
  }
}
