package alight;

import static alight.Screen.await;
import static alight.Screen.idle;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.app.Service;
import android.content.Context;
import android.content.ContextWrapper;
import android.content.Intent;
import android.graphics.drawable.Drawable;
import android.os.Bundle;
import android.os.IBinder;
import android.view.ContextThemeWrapper;
import android.widget.ImageView;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.Test;
import org.robolectric.Robolectric;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;

/**
 * Plain activities and contexts as hosts. Nothing is drawn, so it runs on the oldest version too.
 */
@SuppressWarnings("deprecation")
public class ActivityHostsTest extends Fixture {
  public static class LoadsOnCreate extends Activity {
    @Override
    protected void onCreate(Bundle saved) {
      super.onCreate(saved);
      Alight.with(this);
    }
  }

  public static class LoadsBeforeItIsRestored extends Activity {
    @Override
    protected void onCreate(Bundle saved) {
      Alight.with(this);
      super.onCreate(saved);
    }
  }

  static int lifecycleFragments(Activity activity) {
    StringWriter dump = new StringWriter();
    activity.getFragmentManager().dump("", null, new PrintWriter(dump), null);
    return dump.toString().split("mTag=alight.lifecycle", -1).length - 1;
  }

  private static void assertFollows(ActivityController<? extends Activity> controller) {
    RequestManager manager = Alight.with(controller.get());
    idle();
    assertEquals(1, lifecycleFragments(controller.get()));
    assertEquals(1, Probe.read("managers"));
    assertFalse(manager.isPaused());
    controller.pause().stop();
    assertTrue(manager.isPaused());
    controller.restart().resume();
    assertFalse(manager.isPaused());
  }

  @Test
  public void twoCallsInOneTurnShareOneFragment() {
    ActivityController<Activity> controller = launch();
    assertSame(Alight.with(controller.get()), Alight.with(controller.get()));
    assertEquals(0, lifecycleFragments(controller.get()));
    assertFollows(controller);
  }

  @Test
  public void rotationGivesANewManagerAndNoSecondFragment() {
    for (var type : List.of(Activity.class, LoadsOnCreate.class, LoadsBeforeItIsRestored.class)) {
      ActivityController<? extends Activity> controller = Robolectric.buildActivity(type).setup();
      Activity before = controller.get();
      RequestManager first = Alight.with(before);
      RuntimeEnvironment.setQualifiers("+land");
      controller.recreate();
      assertTrue(first.isPaused());
      assertTrue(before.isDestroyed());
      assertNotSame(first, Alight.with(controller.get()));
      assertFollows(controller);
      controller.close();
      RuntimeEnvironment.setQualifiers("+port");
    }
  }

  @Test
  public void aFragmentRestoredAfterProcessDeathWaitsForTheLoaderAndIsReused() {
    Bundle saved = new Bundle();
    Robolectric.buildActivity(LoadsOnCreate.class)
        .setup()
        .pause()
        .saveInstanceState(saved)
        .stop()
        .destroy();
    Loader.application = null;
    ActivityController<Activity> restored = Robolectric.buildActivity(Activity.class).setup(saved);
    assertEquals(1, lifecycleFragments(restored.get()));
    assertNull(Loader.application);
    assertFollows(restored);
  }

  @Test
  public void stoppingHaltsADownloadAndStartingFinishesIt() {
    ActivityController<Activity> controller = launch();
    Server.Route route = server.serve(RED).held();
    run(Alight.with(controller.get()).load(route.url));
    await("the request", () -> route.requests.size() == 1);
    controller.pause().stop();
    awaitFigure("jobs", 0);
    route.open();
    controller.restart().resume();
    assertEquals(Origin.REMOTE, heard.nextReady().origin());
    assertEquals(2, route.requests.size());
  }

  @Test
  public void anActivityFirstSeenInTheBackgroundIsPaused() {
    ActivityController<Activity> controller = launch().pause().stop();
    RequestManager manager = Alight.with(controller.get());
    idle();
    assertTrue(manager.isPaused());
    controller.restart();
    assertFalse(manager.isPaused());
  }

  @Test
  public void aDestroyedActivityCancelsItsLoads() {
    ActivityController<Activity> controller = launch();
    Activity activity = controller.get();
    RequestManager kept = Alight.with(activity);
    ImageView view = addView(activity);
    controller.pause().stop().destroy();
    for (RequestManager manager : List.of(kept, Alight.with(activity))) {
      Drawable placeholder = grey();
      manager.load(server.serve(RED).url).placeholder(placeholder).listener(heard).into(view);
      manager.resume();
      idle();
      assertSame(placeholder, view.getDrawable());
      assertTrue(manager.isPaused());
    }
    assertEquals(0, Probe.read("fetches") + Probe.read("requests") + Probe.read("managers"));
    assertTrue(heard.failures.isEmpty());
  }

  @Test
  public void aWrappedContextOrAViewFindsItsActivity() {
    Activity activity = launch().get();
    Context wrapped = new ContextWrapper(new ContextThemeWrapper(activity, 0));
    assertSame(Alight.with(activity), Alight.with(wrapped));
    assertSame(Alight.with(activity), Alight.with(new ImageView(wrapped)));
    assertNotSame(Alight.with(activity), Alight.with(app));
  }

  public static class Idle extends Service {
    @Override
    public IBinder onBind(Intent intent) {
      return null;
    }
  }

  @Test
  public void aServiceGetsTheManagerThatNeverStops() {
    var service = Robolectric.buildService(Idle.class).create();
    RequestManager manager = Alight.with(service.get());
    service.destroy();
    assertSame(Alight.with(app), manager);
    assertEquals(80, run(manager.load(server.serve(RED).url)).nextReady().bitmap().getWidth());
  }

  @Test
  public void anotherThreadGetsTheActivitysOwnManager() {
    ActivityController<Activity> controller = launch();
    assertSame(offMainThread(() -> Alight.with(controller.get())), Alight.with(controller.get()));
    assertFollows(controller);
  }

  @Test
  public void anActivityThatEndsBeforeItsFragmentIsAddedLeavesNoManager() {
    ActivityController<Activity> controller = launch().pause().stop();
    Alight.with(controller.get());
    controller.destroy();
    idle();
    assertEquals(0, Probe.read("managers"));
  }
}
