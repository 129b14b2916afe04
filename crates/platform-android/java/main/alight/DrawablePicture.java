package alight;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.drawable.Drawable;

/** A vector, a shape, a colour or an adaptive icon, which only Android can draw, at any size. */
final class DrawablePicture implements PlatformPicture {
  /** For a drawable with no size of its own, such as a gradient. */
  private static final int DEFAULT_SIDE = 256;

  private final Drawable drawable;

  DrawablePicture(Drawable drawable) {
    this.drawable = drawable;
  }

  @Override
  public int[] size() {
    return new int[] {side(drawable.getIntrinsicWidth()), side(drawable.getIntrinsicHeight())};
  }

  @Override
  public Bitmap draw(int width, int height, long micros) {
    Bitmap bitmap = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
    drawable.setBounds(0, 0, width, height);
    drawable.draw(new Canvas(bitmap));
    return bitmap;
  }

  private static int side(int intrinsic) {
    return intrinsic > 0 ? intrinsic : DEFAULT_SIDE;
  }
}
