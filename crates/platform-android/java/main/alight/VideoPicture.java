package alight;

import android.content.res.AssetFileDescriptor;
import android.graphics.Bitmap;
import android.media.MediaDataSource;
import android.media.MediaMetadataRetriever;
import android.os.Build;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A frame of a video. From a file, Android reads only the index and the frames that it needs. */
final class VideoPicture implements PlatformPicture {
  private final MediaMetadataRetriever retriever = new MediaMetadataRetriever();
  private final int[] size;

  /** Guarded by this. Null once closed, since Android reads it on threads of its own. */
  private ByteBuffer bytes;

  VideoPicture(String name, ByteBuffer bytes) throws IOException {
    this.bytes = bytes;
    try {
      setSource(name);
      int width = number(MediaMetadataRetriever.METADATA_KEY_VIDEO_WIDTH);
      int height = number(MediaMetadataRetriever.METADATA_KEY_VIDEO_HEIGHT);
      if (width <= 0 || height <= 0) {
        throw new IOException("there is no video track");
      }
      boolean isTurned = number(MediaMetadataRetriever.METADATA_KEY_VIDEO_ROTATION) % 180 != 0;
      size = isTurned ? new int[] {height, width} : new int[] {width, height};
    } catch (IOException | RuntimeException failure) {
      close();
      throw failure;
    }
  }

  @Override
  public int[] size() {
    return size;
  }

  @Override
  public Bitmap draw(int width, int height, long micros) throws IOException {
    int seek =
        micros < 0
            ? MediaMetadataRetriever.OPTION_CLOSEST_SYNC
            : MediaMetadataRetriever.OPTION_CLOSEST;
    Bitmap frame =
        Build.VERSION.SDK_INT >= Build.VERSION_CODES.O_MR1
            ? retriever.getScaledFrameAtTime(micros, seek, width, height)
            : null;
    // Some devices cannot scale some codecs.
    frame = frame != null ? frame : retriever.getFrameAtTime(micros, seek);
    if (frame == null) {
      throw new IOException("there is no frame");
    }
    return frame;
  }

  @Override
  public void close() throws IOException {
    synchronized (this) {
      bytes = null;
    }
    retriever.release();
  }

  private void setSource(String name) throws IOException {
    if (name.isEmpty()) {
      retriever.setDataSource(new Downloaded(bytes.capacity()));
      return;
    }
    try (AssetFileDescriptor file = LocalSources.openDescriptor(name)) {
      if (file.getDeclaredLength() < 0) {
        retriever.setDataSource(file.getFileDescriptor());
      } else {
        retriever.setDataSource(
            file.getFileDescriptor(), file.getStartOffset(), file.getDeclaredLength());
      }
    }
  }

  private int number(int key) {
    String text = retriever.extractMetadata(key);
    return text == null ? 0 : Integer.parseInt(text);
  }

  /** A video that is in memory already. */
  private final class Downloaded extends MediaDataSource {
    private final int length;

    Downloaded(int length) {
      this.length = length;
    }

    @Override
    public int readAt(long position, byte[] into, int offset, int most) {
      synchronized (VideoPicture.this) {
        if (bytes == null || position >= length) {
          return -1;
        }
        int count = (int) Math.min(most, length - position);
        bytes.position((int) position);
        bytes.get(into, offset, count);
        return count;
      }
    }

    @Override
    public long getSize() {
      return length;
    }

    @Override
    public void close() {}
  }
}
