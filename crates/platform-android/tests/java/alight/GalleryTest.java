package alight;

import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import android.graphics.Bitmap;
import android.media.MediaDataSource;
import android.media.MediaMetadataRetriever;
import android.net.Uri;
import android.system.Os;
import android.system.OsConstants;
import android.system.StructStat;
import android.widget.ImageView;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.util.ReflectionHelpers;

/** What a gallery holds: videos, formats that only Android reads, and a picker's URIs. */
@Config(shadows = {GalleryTest.Codec.class, GalleryTest.Kernel.class})
public class GalleryTest extends Fixture {
  private static final byte[] MP4 = "\0\0\0\20ftypisom\0\0\0\0".getBytes(StandardCharsets.UTF_8);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  /** Robolectric has no video codec. This one takes a file's last four bytes for its colour. */
  @Implements(MediaMetadataRetriever.class)
  public static class Codec {
    static final AtomicInteger OPEN = new AtomicInteger();

    private final ByteBuffer tail = ByteBuffer.allocate(4);

    @Implementation
    protected void setDataSource(FileDescriptor file, long offset, long length) throws IOException {
      var channel = new FileInputStream(file).getChannel();
      channel.read(tail, channel.size() - 4);
      OPEN.incrementAndGet();
    }

    @Implementation
    protected void setDataSource(MediaDataSource source) throws IOException {
      source.readAt(source.getSize() - 4, tail.array(), 0, 4);
      OPEN.incrementAndGet();
    }

    @Implementation
    protected String extractMetadata(int key) {
      return switch (key) {
        case MediaMetadataRetriever.METADATA_KEY_VIDEO_WIDTH -> "1920";
        case MediaMetadataRetriever.METADATA_KEY_VIDEO_HEIGHT -> "1080";
        case MediaMetadataRetriever.METADATA_KEY_VIDEO_ROTATION -> "90";
        default -> null;
      };
    }

    /** A frame at a given time has that for its blue, in seconds. */
    @Implementation
    protected Bitmap getScaledFrameAtTime(long micros, int seek, int width, int height) {
      Bitmap frame = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
      frame.eraseColor(tail.getInt(0) | (int) (micros / 1_000_000));
      return frame;
    }

    @Implementation
    protected void release() {
      OPEN.decrementAndGet();
    }
  }

  /** Robolectric's {@code fstat} gives zeros. */
  @Implements(Os.class)
  public static class Kernel {
    @Implementation
    protected static StructStat fstat(FileDescriptor descriptor) {
      File file = new File("/proc/self/fd/" + ReflectionHelpers.getField(descriptor, "fd"));
      long time = file.lastModified() / 1000;
      return new StructStat(0, 0, OsConstants.S_IFREG, 1, 0, 0, 0, file.length(), 0, time, 0, 0, 0);
    }
  }

  private File video(long length, int colour) throws IOException {
    File video = folder.newFile();
    try (RandomAccessFile file = new RandomAccessFile(video, "rw")) {
      file.write(MP4);
      file.seek(length - 4);
      file.writeInt(colour);
    }
    return video;
  }

  private Album album(String authority, int colour) throws IOException {
    Album album = Album.at(authority);
    album.file = Files.write(folder.newFile().toPath(), Pictures.png(8, 8, colour)).toFile();
    return album;
  }

  /** The test library refuses a body of over 1 MiB. */
  @Test
  public void aVideoFarPastTheBodyLimitGivesAnUprightFrame() throws IOException {
    Album album = Album.at("album");
    album.file = video(240 << 20, RED);
    run(Alight.with(app).load(Album.PHOTO).size(160, 160));
    assertEquals("90x160", nextSize());
    assertEquals(RED, colourOf(Alight.with(app).load(Album.PHOTO).size(20, 20)));
    assertEquals(GREEN, colourOf(Alight.with(app).load(video(240 << 20, GREEN)).size(20, 20)));
    String url = server.serve(Files.readAllBytes(video(9000, BLUE).toPath())).url;
    assertEquals(BLUE, colourOf(Alight.with(app).load(url).size(20, 20)));
    assertEquals(RED | 3, colourOf(Alight.with(app).load(Album.PHOTO).size(9, 9).frameTime(3_000)));
    assertEquals(0, Codec.OPEN.get());
  }

  @Test
  public void androidDecodesAFormatThatIsNotBuiltIn() {
    Probe.choose("no decoders");
    Request request = Alight.with(app).load(Pictures.png(400, 200, RED, 0x800000ff));
    Bitmap bitmap = run(request.size(40, 40)).nextReady().bitmap();
    assertEquals(
        List.of(40, 20, RED, 0x800000ff),
        List.of(bitmap.getWidth(), bitmap.getHeight(), bitmap.getPixel(5, 5), bitmap.getPixel(35, 5)));
  }

  @Test
  public void heifAndAvifGoToAndroidWhoseRefusalIsExplained() {
    Map.of("heic", "image/heif", "avif", "image/avif")
        .forEach(
            (brand, type) -> {
              byte[] head = ("\0\0\0\20ftyp" + brand + "\0\0\0\0").getBytes(StandardCharsets.UTF_8);
              LoadException error = run(Alight.with(app).load(head)).nextFailure();
              assertEquals(LoadException.Kind.UNSUPPORTED, error.getKind());
              assertTrue(error.getMessage(), error.getMessage().contains(type + " is damaged"));
            });
  }

  @Test
  public void aPickersPictureIsNotAskedForAgainEvenWhenItIsGone() throws IOException {
    ImageView view = addView(launch().get());
    for (String name : List.of("media/picker/0/photos/media/7", "cloud/7")) {
      Uri uri = Uri.parse("content://" + name);
      Album picker = album(uri.getAuthority(), RED);
      picker.row = Map.of("_size", 80L, "datetaken", 5L);
      Alight.with(view).load(uri).listener(heard).into(view);
      heard.nextReady();
      Files.delete(picker.file.toPath());
      int queries = picker.queried.get();
      for (int bind = 0; bind < 10; bind++) {
        Alight.with(view).clear(view);
        Alight.with(view).load(uri).listener(heard).into(view);
        assertEquals(Origin.MEMORY, heard.ready.remove().origin());
        assertEquals(0, Probe.read("jobs"));
      }
      assertEquals(List.of(1, queries), List.of(picker.opened.get(), picker.queried.get()));
    }
  }

  @Test
  public void withoutARowTheFilesTimeSaysWhetherToReadIt() throws IOException {
    Album album = album("album", RED);
    byte[] photo = Files.readAllBytes(album.file.toPath());
    album.file.setLastModified(5000);
    Request request = Alight.with(app).load(Album.PHOTO).skipMemoryCache(true);
    assertEquals(RED, colourOf(request));
    awaitFigure("flushed", 1);
    Files.write(album.file.toPath(), new byte[photo.length]);
    album.file.setLastModified(5000);
    assertEquals(RED, colourOf(Alight.with(app).load(Album.PHOTO).skipMemoryCache(true)));
    album.file.setLastModified(9000);
    run(Alight.with(app).load(Album.PHOTO).skipMemoryCache(true));
    assertEquals(LoadException.Kind.NOT_A_PICTURE, heard.nextFailure().getKind());
  }

  @Test
  public void aContactGivesItsPhoto() throws IOException {
    Album contacts = album("com.android.contacts", GREEN);
    contacts.row = Map.of("_id", 7L);
    for (String path : List.of("7", "lookup/key/3")) {
      Uri uri = Uri.parse("content://com.android.contacts/contacts/" + path);
      assertEquals(GREEN, colourOf(Alight.with(app).load(uri)));
      assertEquals("/contacts/7/display_photo", contacts.lastOpened.getPath());
    }
  }
}
