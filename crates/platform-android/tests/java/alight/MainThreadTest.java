package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static android.graphics.Color.BLACK;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import android.graphics.Bitmap;
import android.os.StrictMode;
import android.util.Log;
import android.view.View;
import android.widget.ImageView;
import dalvik.system.BlockGuard;
import java.security.Permission;
import java.util.ArrayList;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.shadows.ShadowLog;

/** What the main thread is spared. */
public class MainThreadTest extends Fixture {
  @Before
  public void forgetEarlierBitmaps() {
    DeviceByteOrder.FILLED_ON_MAIN_THREAD.set(0);
  }

  @Test
  public void everyTierGivesABitmapThatAWorkerMadeAndPrepared() {
    ImageView view = addView(launch().get());
    String url = server.serve(Pictures.png(200, 200, RED)).url;
    List<Bitmap> bitmaps = new ArrayList<>();
    for (Origin origin : List.of(Origin.REMOTE, Origin.MEMORY, Origin.RESOURCE_CACHE)) {
      Request request = Alight.with(view).load(url).skipMemoryCache(bitmaps.size() == 2);
      request.listener(heard).into(view);
      Heard.Ready ready = heard.nextReady();
      assertEquals(origin, ready.origin());
      assertEquals(RED, colour(view));
      assertTrue(DeviceByteOrder.PREPARED.contains(ready.bitmap()));
      bitmaps.add(ready.bitmap());
      Alight.with(view).clear(view);
      awaitFigure("flushed", 1);
    }
    assertSame(bitmaps.get(0), bitmaps.get(1));
    assertEquals(0, DeviceByteOrder.FILLED_ON_MAIN_THREAD.get());
  }

  @Test
  public void framesAndPreloadsAreMadeOnWorkersToo() {
    ImageView view = addView(launch().get());
    Alight.with(view).load(Pictures.gif(RED, GREEN, BLUE)).into(view);
    for (int colour : new int[] {GREEN, BLUE, RED, GREEN}) {
      awaitColour(view, colour);
    }
    String url = server.serve(BLACK).url;
    Alight.with(view).load(url).size(40, 40).fitCenter().preload();
    awaitFigure("requests", 1);
    Alight.with(view).load(url).into(view);
    assertEquals(BLACK, colour(view));
    assertEquals(0, DeviceByteOrder.FILLED_ON_MAIN_THREAD.get());
  }

  @Test
  public void onlyAPictureWithTransparencyHasAlpha() {
    RequestManager manager = Alight.with(app);
    byte[] opaque = Pictures.png(8, 8, RED);
    assertFalse(run(manager.load(opaque)).nextReady().bitmap().hasAlpha());
    assertTrue(run(manager.load(opaque).circleCrop()).nextReady().bitmap().hasAlpha());
    assertTrue(run(manager.load(Pictures.png(8, 8, RED, 0))).nextReady().bitmap().hasAlpha());
  }

  @Test
  public void aPictureIsNotHeldAgainInRust() {
    // No larger: an unoptimised worker at background priority gets little of a busy machine.
    int side = 500;
    int bytes = side * side * 4;
    Request request = Alight.with(app).load(server.serve(RED).url).size(side, side).fitCenter();
    long before = Probe.read("heap bytes");
    Bitmap bitmap = run(request.diskStrategy(DiskStrategy.ALL)).nextReady().bitmap();
    assertEquals(bytes, bitmap.getByteCount());
    awaitFigure("flushed", 1);
    assertEquals(bytes, Probe.read("bytes in use"));
    await(
        "Rust to let go of the pixels",
        () -> {
          Alight.clearMemory(app);
          return Probe.read("heap bytes") - before < bytes / 4;
        });
  }

  @Test
  public void rustCanStillReadAPictureThatIsInABitmap() {
    String url = server.serve(BLUE).url;
    run(Alight.with(app).load(url)).nextReady();
    assertEquals("", Probe.attach(app, url));
    awaitFigure("slot colour", Integer.toUnsignedLong(BLUE));
    assertEquals(1, Probe.read("fetches"));
  }

  @Test
  public void aHardwareBitmapGoesOnlyToRequestsThatAllowAndCanDrawIt() {
    RequestManager manager = Alight.with(app);
    String url = server.serve(RED).url;
    Bitmap hardware = run(manager.load(url).allowHardware(true)).nextReady().bitmap();
    assertTrue(DeviceByteOrder.UPLOADED.contains(hardware));
    assertSame(hardware, run(manager.load(url).allowHardware(true)).nextReady().bitmap());
    assertFalse(DeviceByteOrder.UPLOADED.contains(run(manager.load(url)).nextReady().bitmap()));
    ImageView view = addView(launch().get());
    view.setLayerType(View.LAYER_TYPE_SOFTWARE, null);
    manager.load(url).allowHardware(true).listener(heard).into(view);
    assertFalse(DeviceByteOrder.UPLOADED.contains(heard.nextReady().bitmap()));
  }

  /** Android reports each use of the disk to StrictMode. On a JVM, a security manager hears it. */
  @Test
  @SuppressWarnings("removal")
  public void theFirstLoadTouchesNoDiskUnderStrictMode() {
    ImageView view = addView(launch().get());
    String url = server.serve(RED).url;
    String data = app.getDataDir().getPath();
    Thread main = Thread.currentThread();
    List<String> touched = new ArrayList<>();
    System.setSecurityManager(
        new SecurityManager() {
          @Override
          public void checkPermission(Permission permission) {
            if (Thread.currentThread() == main && permission.getName().startsWith(data)) {
              touched.add(permission.getName());
              BlockGuard.getThreadPolicy().onReadFromDisk();
            }
          }

          @Override
          public void checkPermission(Permission permission, Object context) {}
        });
    StrictMode.setThreadPolicy(
        new StrictMode.ThreadPolicy.Builder().detectDiskReads().penaltyDeath().build());
    try {
      Alight.with(view).load(url).into(view);
      awaitColour(view, RED);
      Alight.clearDiskCache(app);
      assertEquals(List.of(), touched);
      assertThrows(RuntimeException.class, app::getCacheDir);
    } finally {
      StrictMode.setThreadPolicy(StrictMode.ThreadPolicy.LAX);
      System.setSecurityManager(null);
    }
  }

  @Test
  public void aFailedLoadIsOneLineInLogcatWithoutItsSecrets() {
    String url = server.serve(RED).failing(404).url;
    ShadowLog.clear();
    run(Alight.with(app).load((String) null)).nextFailure();
    Alight.with(app).load(url.replace("//", "//me:secret@") + "?token=secret").preload();
    await("the line", () -> !ShadowLog.getLogsForTag("alight").isEmpty());
    run(Alight.with(app).load(server.serve(RED).url)).nextReady();
    List<ShadowLog.LogItem> lines = ShadowLog.getLogsForTag("alight");
    assertEquals(List.of(1, Log.WARN), List.of(lines.size(), lines.get(0).type));
    String line = lines.get(0).msg;
    assertTrue(line, line.contains(url + ": ") && line.contains("404") && !line.contains("secret"));
  }
}
