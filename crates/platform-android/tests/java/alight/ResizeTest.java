package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static alight.Screen.pass;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.drawable.ColorDrawable;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.shadows.ShadowLog;

/** A view that changes its size while it has a picture. */
public class ResizeTest extends Fixture {
  private ImageView view;
  private Server.Route route;

  @Before
  public void show() {
    view = addView(launch().get(), 100, 100);
    route = server.serve(Pictures.png(300, 300, RED));
    load();
    assertEquals("100x100", nextSize());
  }

  private void load() {
    Request request = Alight.with(view).load(route.url).diskStrategy(DiskStrategy.NONE);
    request.centerCrop().placeholder(grey()).listener(heard).into(view);
  }

  private void assertNothingLoads() {
    pass(1000);
    assertEquals(List.of(0L, 1L), List.of(Probe.read("jobs"), Probe.read("fetches")));
    assertTrue(heard.ready.isEmpty());
  }

  @Test
  public void aViewThatShrinksAndComesBackKeepsItsPicture() {
    Drawable picture = view.getDrawable();
    for (int height = 97; height >= 0; height -= 3) {
      resize(view, 100, height);
    }
    assertNothingLoads();
    resize(view, 100, 100);
    assertNothingLoads();
    assertSame(picture, view.getDrawable());
  }

  @Test
  public void theSameRequestAgainKeepsThePictureOfAShrunkView() {
    resize(view, 50, 50);
    load();
    assertEquals(RED, colour(view));
    heard.ready.clear();
    assertNothingLoads();
  }

  @Test
  public void aViewThatGrowsLoadsOnceItHasSettled() {
    for (int side = 105; side <= 200; side += 5) {
      resize(view, side, side);
      assertEquals(0, Probe.read("jobs"));
    }
    pass(100);
    assertEquals(RED, colour(view));
    assertEquals("200x200", nextSize());
    assertEquals(2, route.requests.size());
  }

  @Test
  public void aDrawableThatTheAppSetBeforeAResizeStays() {
    view.setImageDrawable(new ColorDrawable(BLUE));
    resize(view, 200, 200);
    assertNothingLoads();
    assertEquals(BLUE, colour(view));
  }

  @Test
  public void aDrawableThatTheAppSetDuringTheReloadStaysUntilItsNextRequest() {
    route.held();
    resize(view, 200, 200);
    pass(100);
    await("the reload", () -> route.requests.size() == 2);
    view.setImageDrawable(new ColorDrawable(BLUE));
    ImageView witness = addView((Activity) view.getContext(), 200, 200);
    Alight.with(view).load(route.url).diskStrategy(DiskStrategy.NONE).centerCrop().into(witness);
    route.open();
    awaitColour(witness, RED);
    assertEquals(BLUE, colour(view));
    assertTrue(heard.ready.isEmpty());
    load();
    awaitColour(view, RED);
  }

  @Test
  public void aReloadThatFailsLeavesThePictureAndTellsNoListener() {
    route.failing(500);
    resize(view, 200, 200);
    pass(100);
    await("the failure", () -> !ShadowLog.getLogsForTag("alight").isEmpty());
    assertEquals(RED, colour(view));
    assertTrue(heard.failures.isEmpty());
  }
}
