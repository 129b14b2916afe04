package alight;

import android.graphics.Bitmap;
import android.graphics.ColorSpace;
import android.graphics.ImageDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;

/** A HEIF, AVIF or other picture for {@link ImageDecoder}, which turns it upright. From API 28. */
final class StillPicture implements PlatformPicture {
  private final ByteBuffer bytes;
  private int[] size;

  StillPicture(ByteBuffer bytes) throws IOException {
    this.bytes = bytes;
    try {
      decode(
          (decoder, info, source) -> {
            size = new int[] {info.getSize().getWidth(), info.getSize().getHeight()};
            throw new CancellationException();
          });
    } catch (CancellationException expected) {
      // Throwing is the only way to stop the decoder after the header.
    }
  }

  @Override
  public int[] size() {
    return size;
  }

  @Override
  public Bitmap draw(int width, int height, long micros) throws IOException {
    return decode(
        (decoder, info, source) -> {
          decoder.setAllocator(ImageDecoder.ALLOCATOR_SOFTWARE);
          decoder.setTargetColorSpace(ColorSpace.get(ColorSpace.Named.SRGB));
          decoder.setTargetSize(width, height);
        });
  }

  private Bitmap decode(ImageDecoder.OnHeaderDecodedListener onHeader) throws IOException {
    return ImageDecoder.decodeBitmap(ImageDecoder.createSource(bytes.duplicate()), onHeader);
  }
}
