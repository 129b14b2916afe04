package alight;

import android.content.Context;
import android.net.Uri;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * The calls from Rust to Java. Those for a receiver come on the main thread, and may outlive it.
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

  static String version(String name, boolean isUri) {
    return isUri ? LocalSources.version(Uri.parse(name)) : LocalSources.appVersion();
  }

  static InputStream open(String name, boolean isUri) throws IOException {
    return isUri ? LocalSources.open(Uri.parse(name)) : Loader.application.getAssets().open(name);
  }

  /** Closes the stream if it fails. */
  static int read(InputStream stream, byte[] chunk) throws IOException {
    try {
      return stream.read(chunk);
    } catch (IOException | RuntimeException failure) {
      stream.close();
      throw failure;
    }
  }

  /** {@code pixels} is Rust's memory: it must not be written to, or kept past this call. */
  static boolean makeBitmap(
      long id, ByteBuffer pixels, int width, int height, boolean is565, long twin) {
    Receiver receiver = Receivers.get(id);
    return receiver != null
        && receiver.makeBitmap(pixels, width, height, is565, Receivers.get(twin));
  }

  static void showBitmap(long id, boolean fades) {
    Receivers.ifPresent(id, receiver -> receiver.showBitmap(fades));
  }

  /** {@code pixels} is as for {@link #makeBitmap}. */
  static void showFrame(long id, ByteBuffer pixels) {
    Receivers.ifPresent(id, receiver -> receiver.showFrame(pixels));
  }

  static void showDrawable(long id, int part, int role) {
    Receivers.ifPresent(id, receiver -> receiver.showDrawable(part, role));
  }

  static boolean tellReady(long id, int part, String origin, boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    return receiver != null && receiver.tellReady(part, named(origin, Origin.LOCAL), isFirst);
  }

  static boolean tellFailed(
      long id,
      int part,
      String kind,
      String message,
      int status,
      boolean isTemporary,
      boolean isFirst) {
    Receiver receiver = Receivers.get(id);
    LoadException error =
        new LoadException(named(kind, LoadException.Kind.OTHER), message, status, isTemporary);
    return receiver != null && receiver.tellFailed(part, error, isFirst);
  }

  static void release(long id) {
    Receivers.release(id);
  }

  /** The constant for a Rust variant: {@code NotFound} is {@code NOT_FOUND}. */
  private static <E extends Enum<E>> E named(String variant, E unknown) {
    for (E constant : unknown.getDeclaringClass().getEnumConstants()) {
      if (constant.name().replace("_", "").equalsIgnoreCase(variant)) {
        return constant;
      }
    }
    return unknown;
  }
}
