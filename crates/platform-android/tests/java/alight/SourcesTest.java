package alight;

import static alight.Screen.await;
import static android.graphics.Color.BLACK;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.graphics.Bitmap;
import android.graphics.Color;
import android.net.Uri;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.robolectric.RuntimeEnvironment;

/** Pictures that are on the device. */
public class SourcesTest extends Fixture {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private RequestManager manager;

  @Before
  public void findManager() {
    manager = Alight.with(app);
  }

  private File write(byte[] bytes) throws IOException {
    return Files.write(folder.getRoot().toPath().resolve("a b\u00e9.png"), bytes).toFile();
  }

  private Album album(byte[] photo) throws IOException {
    Album album = Album.at("album");
    album.file = write(photo);
    return album;
  }

  private LoadException.Kind failureOf(Request request) {
    return run(request).nextFailure().getKind();
  }

  @Test
  public void aFileOrItsUriLoadsButAStringNeverReadsTheDevice() throws IOException {
    Album album = album(Pictures.png(8, 8, RED));
    assertEquals(RED, colourOf(manager.load(album.file)));
    assertEquals(RED, colourOf(manager.load(Uri.fromFile(album.file))));
    for (Object local : List.of(album.file, Uri.fromFile(album.file), Album.PHOTO)) {
      assertEquals(LoadException.Kind.INVALID_INPUT, failureOf(manager.load(local.toString())));
    }
    assertEquals(0, album.opened.get());
  }

  @Test
  public void changedContentReplacesWhatWasCached() throws IOException {
    for (long modified : new long[] {0, 5}) {
      Album album = album(Pictures.png(8, 8, RED));
      album.row = modified == 0 ? null : Map.of("last_modified", modified);
      Uri uri = Uri.withAppendedPath(Album.PHOTO, "at" + modified);
      assertEquals(RED, colourOf(manager.load(uri).skipMemoryCache(true)));
      awaitFigure("flushed", 1);
      assertEquals(
          Origin.RESOURCE_CACHE, run(manager.load(uri).skipMemoryCache(true)).nextReady().origin());
      assertEquals(modified == 0 ? 2 : 1, album.opened.get());
      write(Pictures.png(8, 8, BLUE));
      album.row = modified == 0 ? null : Map.of("last_modified", 2 * modified);
      assertEquals(BLUE, colourOf(manager.load(uri).skipMemoryCache(true)));
    }
  }

  @Test
  public void aReadThatNobodyWantsAnyMoreIsClosed() {
    AtomicInteger bytesRead = new AtomicInteger();
    AtomicBoolean isClosed = new AtomicBoolean();
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 0;
          }

          @Override
          public int read(byte[] chunk) {
            // At this pace the size limit is out of reach.
            LockSupport.parkNanos(1_000_000);
            bytesRead.incrementAndGet();
            return 1;
          }

          @Override
          public void close() {
            isClosed.set(true);
          }
        };
    shadowOf(app.getContentResolver()).registerInputStream(Album.PHOTO, endless);
    manager.load(Album.PHOTO).preload();
    await("the read", () -> bytesRead.get() > 0);
    manager.pause();
    await("its end", isClosed::get);
  }

  @Test
  public void contentThatIsTooLargeMissingOrForbiddenSaysSo() throws IOException {
    Album album = album(new byte[2 << 20]);
    assertEquals(LoadException.Kind.LIMIT, failureOf(manager.load(Album.PHOTO)));
    Files.delete(album.file.toPath());
    assertEquals(LoadException.Kind.NOT_FOUND, failureOf(manager.load(Album.PHOTO)));
    String refusal =
        run(manager.load(Uri.parse("content://album/private?secret"))).nextFailure().getMessage();
    assertEquals("content://album/private: the app has no permission to read it", refusal);
  }

  @Test
  @SuppressWarnings("deprecation")
  public void anAssetLoadsByNameOrByUri() throws IOException {
    File apk = folder.newFile("assets.apk");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(apk.toPath()))) {
      zip.putNextEntry(new ZipEntry("assets/art/logo.png"));
      zip.write(Pictures.png(8, 8, GREEN));
    }
    app.getAssets().addAssetPath(apk.getPath());
    assertEquals(GREEN, colourOf(manager.loadAsset("art/logo.png")));
    assertEquals(GREEN, colourOf(manager.load(Uri.parse("file:///android_asset/art/logo.png"))));
    assertEquals(LoadException.Kind.NOT_FOUND, failureOf(manager.loadAsset("art/none.png")));
  }

  @Test
  public void aResourceLoadsInTheVariantOfItsConfiguration() {
    int plain = run(manager.load(android.R.drawable.ic_delete)).nextReady().bitmap().getWidth();
    RuntimeEnvironment.setQualifiers("+xhdpi");
    assertEquals(
        2 * plain, run(manager.load(android.R.drawable.ic_delete)).nextReady().bitmap().getWidth());
    assertEquals(BLACK, colourOf(manager.load(android.R.color.black)));
    assertEquals(LoadException.Kind.NOT_FOUND, failureOf(manager.load(0x7f7f7f7f)));
  }

  @Test
  public void aVectorResourceIsDrawn() {
    int vector = app.getResources().getIdentifier("ic_close", "drawable", "android");
    assertTrue(app.getDrawable(vector) instanceof android.graphics.drawable.VectorDrawable);
    assertNotEquals(0, Color.alpha(colourOf(manager.load(vector))));
  }

  @Test
  public void anotherAppsVectorIsDrawnAtTheWantedSize() {
    int id = app.getResources().getIdentifier("ic_close", "drawable", "android");
    Bitmap sharp = new DrawablePicture(app.getDrawable(id)).draw(240, 240, 0);
    for (String path : List.of("drawable/ic_close", Integer.toString(id))) {
      Request request = manager.load(Uri.parse("android.resource://android/" + path));
      Bitmap loaded = run(request.size(240, 240).fitCenter()).nextReady().bitmap();
      for (int x = 0; x < 240; x++) {
        assertEquals(Color.alpha(sharp.getPixel(x, 80)), Color.alpha(loaded.getPixel(x, 80)));
      }
    }
    for (String missing : List.of("no.such.app/1", "android/drawable/none", "android/x")) {
      Uri uri = Uri.parse("android.resource://" + missing);
      assertEquals(LoadException.Kind.NOT_FOUND, failureOf(manager.load(uri)));
    }
  }
}
