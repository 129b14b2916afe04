package alight;

import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.drawable.BitmapDrawable;

/** A loaded picture. It can fade in, and tells Rust whether it is seen, so that animations halt. */
final class PictureDrawable extends BitmapDrawable {
  private final long receiver;
  private Fade fade;

  PictureDrawable(Resources resources, Bitmap bitmap, long receiver) {
    super(resources, bitmap);
    this.receiver = receiver;
  }

  /** With null, ends a fade. */
  void fadeIn(Fade next) {
    fade = next;
  }

  @Override
  public void draw(Canvas canvas) {
    if (fade == null || !fade.advance()) {
      fade = null;
      super.draw(canvas);
      return;
    }
    fade.drawOld(canvas);
    int saved = canvas.save();
    int alpha = getPaint().getAlpha();
    fade.placeNew(canvas, getBounds());
    getPaint().setAlpha(Math.round(alpha * fade.newOpacity()));
    super.draw(canvas);
    getPaint().setAlpha(alpha);
    canvas.restoreToCount(saved);
    invalidateSelf();
  }

  @Override
  public boolean setVisible(boolean visible, boolean restart) {
    Receiver owner = MainThread.isCurrent() ? Receivers.get(receiver) : null;
    if (owner != null && owner.picture == this) {
      Native.setShown(receiver, visible);
    }
    return super.setVisible(visible, restart);
  }
}
