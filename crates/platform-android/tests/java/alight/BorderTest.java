package alight;

import static alight.Screen.await;
import static alight.Screen.colour;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.app.Activity;
import android.app.ActivityManager;
import android.graphics.Bitmap;
import android.widget.ImageView;
import java.util.List;
import org.junit.Test;
import org.robolectric.android.controller.ActivityController;

/** What crosses between Java and Rust, and what must not. */
public class BorderTest extends Fixture {
  @Test
  public void aHostAttachedFromANativeThreadFollowsItsActivity() {
    ActivityController<Activity> controller = launch();
    Server.Route route = server.serve(RED);
    assertEquals("", Probe.attach(controller.get(), route.url));
    awaitFigure("slot colour", Integer.toUnsignedLong(RED));
    assertEquals(1, Probe.read("host started"));
    controller.pause().stop();
    assertEquals(0, Probe.read("host started"));
    controller.destroy();
    assertEquals(List.of(1L, 0L), List.of(Probe.read("host destroyed"), Probe.read("slot colour")));
  }

  @Test
  public void attachingToWhatIsNoContextIsAnError() {
    assertEquals("the Android context is null", Probe.attach(null, ""));
    assertEquals("this is not an Android context", Probe.attach("text", ""));
  }

  @Test
  public void aPanicInAFetcherFailsOneLoad() {
    assertEquals(
        LoadException.Kind.PANICKED, run(Alight.with(app).load("panic:")).nextFailure().getKind());
    assertEquals(
        Origin.REMOTE, run(Alight.with(app).load(server.serve(RED).url)).nextReady().origin());
  }

  @Test
  public void aPanicInANativeMethodIsAnException() {
    var system = shadowOf(app.getSystemService(ActivityManager.class));
    system.setMemoryClass(1);
    String message = assertThrows(RuntimeException.class, () -> Alight.with(app)).getMessage();
    assertTrue(message, message.contains("as the test asked"));
    system.setMemoryClass(64);
    assertEquals(
        Origin.REMOTE, run(Alight.with(app).load(server.serve(RED).url)).nextReady().origin());
  }

  @Test
  public void wordsFromAnotherVersionAreAnExceptionThatSaysSo() {
    Alight.with(app);
    String[] words = {"0", "none", "sparkle", "end"};
    RuntimeException thrown =
        assertThrows(RuntimeException.class, () -> Native.preload(0, words, new byte[0][]));
    assertTrue(
        thrown.getMessage(),
        thrown.getMessage().contains("`sparkle`; take them from the same version"));
  }

  @Test
  public void aListenersExceptionIsThrownOnTheLooperAndThePictureStillShows() {
    ImageView view = addView(launch().get());
    RuntimeException bug = new RuntimeException();
    RequestListener faulty =
        new RequestListener() {
          @Override
          public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
            throw bug;
          }
        };
    Alight.with(view).load(server.serve(RED).url).listener(faulty).into(view);
    assertSame(
        bug,
        assertThrows(IllegalStateException.class, () -> await("the bug", () -> false)).getCause());
    assertEquals(RED, colour(view));
  }
}
