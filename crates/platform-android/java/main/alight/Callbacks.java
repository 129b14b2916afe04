package alight;

import android.content.Context;
import android.graphics.Bitmap;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * The calls from Rust to Java. Those for a receiver come on the main thread, and may outlive it.
 *
 * <p>What Rust holds on to goes by {@code Object}, so that a shrinker may rename its class. A
 * {@code ByteBuffer} is Rust's memory, and must not be kept past the call.
 */
final class Callbacks {
  private Callbacks() {}

  static long hostOf(Context context) {
    return Alight.with(context).host;
  }

  static void postTask() {
    MainThread.post(Native::runTask);
  }

  static boolean isMainThread() {
    return MainThread.isCurrent();
  }

  static void rethrow(Throwable thrown) {
    MainThread.post(
        () -> {
          throw new IllegalStateException("a callback of a picture load threw", thrown);
        });
  }

  static boolean watchNetwork() {
    return NetworkWatch.register(Loader.application);
  }

  static void close(Object closeable) throws IOException {
    ((Closeable) closeable).close();
  }

  static String version(String name) {
    return LocalSources.version(name);
  }

  static Object open(String name) throws IOException {
    return LocalSources.open(name);
  }

  static String streamVersion(Object stream) {
    return ContentVersions.ofStream((InputStream) stream);
  }

  static boolean isDrawable(Object stream) {
    return stream instanceof DrawableStream;
  }

  static int read(Object stream, byte[] chunk) throws IOException {
    return ((InputStream) stream).read(chunk);
  }

  static Object newCall(String url, String[] headers) throws IOException {
    return new HttpExchange(url, headers);
  }

  static String[] executeCall(Object call) throws IOException {
    return ((HttpExchange) call).execute();
  }

  static byte[] readCall(Object call) throws IOException {
    return ((HttpExchange) call).read();
  }

  static void cancelCall(Object call) {
    ((HttpExchange) call).cancel();
  }

  /** Here {@code bytes} may be read until the picture is closed. */
  static Object openPicture(String kind, String name, ByteBuffer bytes) throws IOException {
    return PlatformPicture.open(kind, name, bytes.asReadOnlyBuffer());
  }

  static Object drawPicture(Object picture, int width, int height, long micros) throws IOException {
    return ((PlatformPicture) picture).draw(width, height, micros);
  }

  static int[] sizeOf(Object sized) {
    return sized instanceof Bitmap
        ? new int[] {((Bitmap) sized).getWidth(), ((Bitmap) sized).getHeight()}
        : ((PlatformPicture) sized).size();
  }

  static Object makeBitmap(
      ByteBuffer pixels, int width, int height, boolean is565, boolean isOpaque) {
    return Bitmaps.make(pixels, width, height, is565, isOpaque);
  }

  static Object prepareBitmap(Object bitmap, boolean allowsHardware, int liveCount) {
    return Bitmaps.prepare((Bitmap) bitmap, allowsHardware, liveCount);
  }

  static void readBitmap(Object bitmap, ByteBuffer into, boolean is565) {
    Bitmaps.read((Bitmap) bitmap, into, is565);
  }

  static void recycleBitmap(Object bitmap) {
    ((Bitmap) bitmap).recycle();
  }

  static void showBitmap(long id, Object bitmap, boolean isAnimated, boolean fades) {
    Receivers.ifPresent(id, receiver -> receiver.showBitmap((Bitmap) bitmap, isAnimated, fades));
  }

  static void showFrame(long id, Object bitmap) {
    Receivers.ifPresent(id, receiver -> receiver.showFrame((Bitmap) bitmap));
  }

  static void showDrawable(long id, int part, int role) {
    Receivers.ifPresent(id, receiver -> receiver.showDrawable(part, role));
  }

  static void tellAnimationEnd(long id) {
    Receivers.ifPresent(id, Receiver::tellAnimationEnd);
  }

  static boolean tellReady(
      long id, int part, Object bitmap, boolean isAnimated, String origin, boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    Origin tier = named(origin, Origin.values(), Origin.LOCAL);
    return receiver != null && receiver.tellReady(part, (Bitmap) bitmap, isAnimated, tier, isFirst);
  }

  static boolean tellFailed(long id, int part, Object error, boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    return receiver != null && receiver.tellFailed(part, (LoadException) error, isFirst);
  }

  static Object newException(String kind, String message, int status, boolean isTemporary) {
    LoadException.Kind known = named(kind, LoadException.Kind.values(), LoadException.Kind.OTHER);
    return new LoadException(known, message, status, isTemporary);
  }

  static void release(long id) {
    Receivers.release(id);
  }

  /**
   * The constant for a Rust variant: {@code NotFound} is {@code NOT_FOUND}. Finding the constants
   * by reflection would need a keep rule.
   */
  private static <E extends Enum<E>> E named(String variant, E[] constants, E unknown) {
    for (E constant : constants) {
      if (constant.name().replace("_", "").equalsIgnoreCase(variant)) {
        return constant;
      }
    }
    return unknown;
  }
}
