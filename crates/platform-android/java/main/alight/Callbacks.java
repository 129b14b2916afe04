package alight;

import android.content.Context;
import android.graphics.Bitmap;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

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

  static Object openModel(Object model) throws IOException {
    return ((Models.Opener) model).open();
  }

  /** Names and values in turn. */
  static String[] provideHeaders(Object provider) throws IOException {
    List<String> fields = new ArrayList<>();
    for (Map.Entry<String, String> header : ((HeaderProvider) provider).headers().entrySet()) {
      fields.add(Objects.requireNonNull(header.getKey()));
      fields.add(Objects.requireNonNull(header.getValue()));
    }
    return fields.toArray(new String[0]);
  }

  static Object transform(Object transformation, Object bitmap, int width, int height) {
    // It may be drawn on, and given holes.
    ((Bitmap) bitmap).setHasAlpha(true);
    return Objects.requireNonNull(
        ((Transformation) transformation).transform((Bitmap) bitmap, width, height));
  }

  /** {@code result} is a bitmap, with its origin, or bytes or an exception. On any thread. */
  static void complete(long submission, Object result, int origin) {
    Submission.complete(submission, result, Origin.values()[origin]);
  }

  /** A submission's number is negative, and it hears of progress on any thread. */
  static void tellProgress(long id, int part, long received, long total) {
    if (id < 0) {
      Submission.tellProgress(id, part, received, total);
    } else {
      Receivers.ifPresent(id, receiver -> receiver.parts.get(part).tellProgress(received, total));
    }
  }

  static void showBitmap(long id, int event, Object bitmap, boolean isAnimated, boolean fades) {
    Receiver.Event why = Receiver.Event.values()[event];
    Receivers.ifPresent(id, to -> to.showBitmap(why, (Bitmap) bitmap, isAnimated, fades));
  }

  static void showFrame(long id, Object bitmap) {
    Receivers.ifPresent(id, receiver -> receiver.showFrame((Bitmap) bitmap));
  }

  static void showDrawable(long id, int event, int part, int role) {
    Receivers.ifPresent(id, to -> to.showDrawable(Receiver.Event.values()[event], part, role));
  }

  static void tellAnimationEnd(long id) {
    Receivers.ifPresent(id, Receiver::tellAnimationEnd);
  }

  static boolean tellReady(
      long id, int part, Object bitmap, boolean isAnimated, int origin, boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    Origin tier = Origin.values()[origin];
    return receiver != null && receiver.tellReady(part, (Bitmap) bitmap, isAnimated, tier, isFirst);
  }

  static boolean tellFailed(long id, int part, Object error, boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    return receiver != null && receiver.tellFailed(part, (LoadException) error, isFirst);
  }

  static Object newException(String kind, String message, int status, boolean isTemporary) {
    return new LoadException(kindOf(kind), message, status, isTemporary);
  }

  static void release(long id) {
    Receivers.release(id);
  }

  /**
   * The constant for a Rust variant: {@code NotFound} is {@code NOT_FOUND}. Finding the constants
   * by reflection would need a keep rule.
   */
  private static LoadException.Kind kindOf(String variant) {
    for (LoadException.Kind kind : LoadException.Kind.values()) {
      if (kind.name().replace("_", "").equalsIgnoreCase(variant)) {
        return kind;
      }
    }
    return LoadException.Kind.OTHER;
  }
}
