package alight;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Paint;
import android.graphics.PorterDuff;
import android.graphics.PorterDuffXfermode;

/**
 * The bitmap of an animation as listeners and targets get it: their own, and changed at each frame.
 * That costs a copy on the main thread, so a view without a listener does without it.
 */
final class LiveBitmap {
  final Bitmap firstFrame;
  final Bitmap bitmap;
  private final Paint overwrite = new Paint();

  LiveBitmap(Bitmap firstFrame) {
    this.firstFrame = firstFrame;
    bitmap = firstFrame.copy(firstFrame.getConfig(), true);
    bitmap.setHasAlpha(bitmap.getConfig() != Bitmap.Config.RGB_565);
    overwrite.setXfermode(new PorterDuffXfermode(PorterDuff.Mode.SRC));
  }

  void show(Bitmap frame) {
    new Canvas(bitmap).drawBitmap(frame, 0, 0, overwrite);
  }
}
