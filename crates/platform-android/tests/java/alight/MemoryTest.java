package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.app.Activity;
import android.app.ActivityManager;
import android.content.ComponentCallbacks2;
import android.widget.ImageView;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;

/** Budgets, trims, and what is left behind. */
public class MemoryTest extends Fixture {
  private static final long SCREEN_BYTES = 400 * 500 * 4;

  private ActivityManager system;

  @Before
  public void describeDevice() {
    RuntimeEnvironment.setQualifiers("w400dp-h500dp-mdpi");
    system = app.getSystemService(ActivityManager.class);
    shadowOf(system).setMemoryClass(256);
  }

  private List<Long> budgets() {
    Loader.application = null;
    Alight.with(app);
    return List.of(Probe.read("cache budget"), Probe.read("pool budget"));
  }

  @Test
  public void budgetsComeFromTheScreenTheMemoryClassAndTheLowRamFlag() {
    assertEquals(List.of(2 * SCREEN_BYTES, SCREEN_BYTES), budgets());
    shadowOf(system).setMemoryClass(12);
    assertTrue(budgets().get(0) < SCREEN_BYTES);
    shadowOf(system).setMemoryClass(256);
    shadowOf(system).setIsLowRamDevice(true);
    assertEquals(List.of(2 * SCREEN_BYTES, 0L), budgets());
  }

  @Test
  @SuppressWarnings("deprecation")
  public void aTrimEmptiesTheCacheButLeavesWhatIsShown() {
    ImageView view = addView(launch().get());
    Alight.with(view).load(server.serve(RED).url).into(view);
    awaitColour(view, RED);
    List<Runnable> trims =
        List.of(
            () -> app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_BACKGROUND),
            app::onLowMemory,
            () -> Alight.clearMemory(app));
    for (Runnable trim : trims) {
      Alight.with(app).load(server.serve(BLUE).url).preload();
      await("a cached picture", () -> Probe.read("bytes cached") > 0);
      app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_RUNNING_LOW);
      assertTrue(Probe.read("bytes cached") > 0);
      trim.run();
      assertEquals(0, Probe.read("bytes cached"));
      assertEquals(RED, colour(view));
    }
  }

  @Test
  public void theDiskCacheIsInTheAppsCacheFolder() throws IOException {
    run(Alight.with(app).load(server.serve(RED).url)).nextReady();
    awaitFigure("flushed", 1);
    try (Stream<Path> files = Files.walk(app.getCacheDir().toPath())) {
      assertTrue(files.anyMatch(file -> file.toFile().isFile() && file.toFile().length() > 0));
    }
  }

  private WeakReference<Activity> useAndDestroyAnActivity(List<RequestManager> kept) {
    ActivityController<Activity> controller = launch();
    Activity activity = controller.get();
    RequestManager manager = Alight.with(activity);
    kept.add(manager);
    ImageView shown = addView(activity);
    manager.load(Pictures.gif(RED, BLUE)).crossFade().into(shown);
    manager
        .load(server.serve(RED).held().url)
        .into(drawable -> activity.setTitle("held by a target"));
    Alight.with(app).load(server.serve(RED).held().url).listener(heard).into(addView(activity));
    await("the animation", () -> shown.getDrawable() != null);
    controller.pause().stop().destroy();
    return new WeakReference<>(activity);
  }

  @Test
  public void aDestroyedActivityIsCollectedThoughItsLoadsWereRunning() {
    List<RequestManager> kept = new ArrayList<>();
    awaitCollection(useAndDestroyAnActivity(kept));
    assertTrue(kept.get(0).isPaused());
    await(
        "the application's request to be dropped with its view",
        () -> {
          app.onTrimMemory(ComponentCallbacks2.TRIM_MEMORY_UI_HIDDEN);
          return Probe.read("requests") + Probe.read("bytes in use") == 0;
        });
  }
}
