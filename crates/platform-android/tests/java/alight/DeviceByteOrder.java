package alight;

import static org.robolectric.util.reflector.Reflector.reflector;

import android.graphics.Bitmap;
import android.os.Looper;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowNativeBitmap;
import org.robolectric.util.reflector.Direct;
import org.robolectric.util.reflector.ForType;

/**
 * Makes bitmaps read and write R, G, B, A as they do on a device, where Robolectric's keep blue
 * first. It also notes what is done with them, and stands in for the GPU.
 */
@Implements(value = Bitmap.class, callNativeMethodsByDefault = true, isInAndroidSdk = false)
public class DeviceByteOrder extends ShadowNativeBitmap {
  static final AtomicInteger FILLED_ON_MAIN_THREAD = new AtomicInteger();
  static final Set<Bitmap> PREPARED = weakSet();
  static final Set<Bitmap> UPLOADED = weakSet();

  @RealObject private Bitmap bitmap;

  @ForType(Bitmap.class)
  interface Unshadowed {
    @Direct
    void copyPixelsFromBuffer(Buffer pixels);

    @Direct
    void copyPixelsToBuffer(Buffer pixels);

    @Direct
    Bitmap copy(Bitmap.Config config, boolean isMutable);
  }

  @Implementation
  protected void copyPixelsFromBuffer(Buffer pixels) {
    FILLED_ON_MAIN_THREAD.addAndGet(Looper.getMainLooper().isCurrentThread() ? 1 : 0);
    byte[] bytes = new byte[pixels.remaining()];
    ((ByteBuffer) pixels).get(bytes);
    reflector(Unshadowed.class, bitmap).copyPixelsFromBuffer(ByteBuffer.wrap(swapped(bytes)));
  }

  @Implementation
  protected void copyPixelsToBuffer(Buffer pixels) {
    byte[] bytes = new byte[pixels.remaining()];
    reflector(Unshadowed.class, bitmap).copyPixelsToBuffer(ByteBuffer.wrap(bytes));
    ((ByteBuffer) pixels).put(swapped(bytes));
  }

  /** There is no GPU here, so a hardware bitmap is a software one in {@link #UPLOADED}. */
  @Implementation
  protected Bitmap copy(Bitmap.Config config, boolean isMutable) {
    FILLED_ON_MAIN_THREAD.addAndGet(Looper.getMainLooper().isCurrentThread() ? 1 : 0);
    if (config != Bitmap.Config.HARDWARE) {
      return reflector(Unshadowed.class, bitmap).copy(config, isMutable);
    }
    Bitmap copy = reflector(Unshadowed.class, bitmap).copy(bitmap.getConfig(), isMutable);
    UPLOADED.add(copy);
    return copy;
  }

  @Implementation
  protected void prepareToDraw() {
    PREPARED.add(bitmap);
  }

  private byte[] swapped(byte[] bytes) {
    boolean hasFourBytes = bitmap.getConfig() == Bitmap.Config.ARGB_8888;
    for (int at = 0; hasFourBytes && at < bytes.length; at += 4) {
      byte red = bytes[at];
      bytes[at] = bytes[at + 2];
      bytes[at + 2] = red;
    }
    return bytes;
  }

  private static Set<Bitmap> weakSet() {
    return Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  }
}
