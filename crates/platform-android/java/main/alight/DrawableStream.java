package alight;

import android.graphics.Bitmap;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;

/** A drawable as a PNG of its own size, for a load that wants bytes. It is drawn at the first read. */
final class DrawableStream extends InputStream {
  private final DrawablePicture picture;
  private ByteArrayInputStream png;

  DrawableStream(DrawablePicture picture) {
    this.picture = picture;
  }

  @Override
  public int read() {
    return png().read();
  }

  @Override
  public int read(byte[] into, int offset, int most) {
    return png().read(into, offset, most);
  }

  private ByteArrayInputStream png() {
    if (png == null) {
      Bitmap bitmap = picture.draw(picture.size()[0], picture.size()[1], 0);
      ByteArrayOutputStream encoded = new ByteArrayOutputStream();
      bitmap.compress(Bitmap.CompressFormat.PNG, 100, encoded);
      bitmap.recycle();
      png = new ByteArrayInputStream(encoded.toByteArray());
    }
    return png;
  }
}
