package alight;

import android.graphics.Bitmap;
import android.os.Build;
import java.nio.ByteBuffer;

/** Makes and reads bitmaps for Rust, on its workers. */
final class Bitmaps {
  private Bitmaps() {}

  static Bitmap make(ByteBuffer pixels, int width, int height, boolean is565, boolean isOpaque) {
    Bitmap bitmap = Bitmap.createBitmap(width, height, config(is565));
    // It is sized in pixels already, so Android must not scale it for a density.
    bitmap.setDensity(Bitmap.DENSITY_NONE);
    bitmap.copyPixelsFromBuffer(pixels);
    bitmap.setHasAlpha(!isOpaque);
    return bitmap;
  }

  /** Sends the pixels to the GPU now, so that the first frame to draw them need not. */
  static Bitmap prepare(Bitmap software, boolean allowsHardware, int liveCount) {
    Bitmap hardware =
        allowsHardware && liveCount < mostHardwareBitmaps()
            ? software.copy(Bitmap.Config.HARDWARE, false)
            : null;
    if (hardware == null) {
      software.prepareToDraw();
      return software;
    }
    software.recycle();
    return hardware;
  }

  /** Copies the pixels out, from a bitmap of any configuration. */
  static void read(Bitmap bitmap, ByteBuffer into, boolean is565) {
    Bitmap plain = bitmap.getConfig() == config(is565) ? bitmap : bitmap.copy(config(is565), false);
    plain.copyPixelsToBuffer(into);
    if (plain != bitmap) {
      plain.recycle();
    }
  }

  static boolean isHardware(Bitmap bitmap) {
    return Build.VERSION.SDK_INT >= Build.VERSION_CODES.O
        && bitmap.getConfig() == Bitmap.Config.HARDWARE;
  }

  /** Each takes up to two file descriptors, of which a process has 1,024 before Android 9. */
  private static int mostHardwareBitmaps() {
    if (Build.VERSION.SDK_INT < Build.VERSION_CODES.O) {
      return 0;
    }
    return Build.VERSION.SDK_INT < Build.VERSION_CODES.P ? 200 : 5000;
  }

  private static Bitmap.Config config(boolean is565) {
    return is565 ? Bitmap.Config.RGB_565 : Bitmap.Config.ARGB_8888;
  }
}
