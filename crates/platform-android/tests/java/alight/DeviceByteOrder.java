package alight;

import static org.robolectric.util.reflector.Reflector.reflector;

import android.graphics.Bitmap;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowNativeBitmap;
import org.robolectric.util.reflector.Direct;
import org.robolectric.util.reflector.ForType;

/** Makes bitmaps read R, G, B, A as they do on a device. Robolectric's keep blue first. */
@Implements(value = Bitmap.class, callNativeMethodsByDefault = true, isInAndroidSdk = false)
public class DeviceByteOrder extends ShadowNativeBitmap {
  @RealObject private Bitmap bitmap;

  @ForType(Bitmap.class)
  interface Unshadowed {
    @Direct
    void copyPixelsFromBuffer(Buffer pixels);
  }

  @Implementation
  protected void copyPixelsFromBuffer(Buffer pixels) {
    byte[] bytes = new byte[pixels.remaining()];
    ((ByteBuffer) pixels).get(bytes);
    for (int at = 0; bitmap.getConfig() == Bitmap.Config.ARGB_8888 && at < bytes.length; at += 4) {
      byte red = bytes[at];
      bytes[at] = bytes[at + 2];
      bytes[at + 2] = red;
    }
    reflector(Unshadowed.class, bitmap).copyPixelsFromBuffer(ByteBuffer.wrap(bytes));
  }
}
