package alight;

import android.graphics.Bitmap;
import android.net.Uri;
import android.os.Build;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Content that Android decodes for Rust, on a decoding thread. Its header has been read. */
interface PlatformPicture extends Closeable {
  /** {@code name} is a path or a name for {@link LocalSources}. If it is empty, all is in bytes. */
  static PlatformPicture open(String kind, String name, ByteBuffer bytes) throws IOException {
    if (kind.equals("Video")) {
      return new VideoPicture(name, bytes);
    }
    if (kind.equals("Drawable") && !name.isEmpty()) {
      return ResourceUris.drawable(Uri.parse(name));
    }
    if (kind.equals("Still") && Build.VERSION.SDK_INT >= Build.VERSION_CODES.P) {
      return new StillPicture(bytes);
    }
    throw new IOException("this version of Android has no decoder for it");
  }

  /** Width and height, upright. */
  int[] size();

  /** A new bitmap of about this size. {@code micros} is the time in a video, or negative for any. */
  Bitmap draw(int width, int height, long micros) throws IOException;

  @Override
  default void close() throws IOException {}
}
