package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static alight.Screen.idle;
import static alight.Screen.pass;
import static alight.Screen.pixel;
import static android.graphics.Color.BLACK;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GRAY;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static android.view.ViewGroup.LayoutParams.MATCH_PARENT;
import static android.view.ViewGroup.LayoutParams.WRAP_CONTENT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.Bitmap;
import android.graphics.Color;
import android.graphics.drawable.ColorDrawable;
import android.widget.FrameLayout;
import android.widget.ImageView;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.Before;
import org.junit.Test;

/** What an ImageView draws. */
public class ImageViewTest extends Fixture {
  private Activity activity;
  private RequestManager manager;
  private ImageView view;

  @Before
  public void show() {
    activity = launch().get();
    manager = Alight.with(activity);
    view = addView(activity);
  }

  @Test
  public void thePlaceholderShowsUntilTheCroppedPicture() {
    Server.Route route = server.serve(Pictures.png(320, 80, BLACK, RED, BLUE, BLACK)).held();
    manager.load(route.url).placeholder(grey()).centerCrop().into(view);
    assertEquals(GRAY, colour(view));
    route.open();
    await("the picture", () -> pixel(view, 0, 0) == RED);
    assertEquals(BLUE, pixel(view, 39, 39));
    manager.clear(view);
    assertEquals(GRAY, colour(view));
  }

  @Test
  public void transparencyArrivesPremultipliedAnd565KeepsItsChannels() {
    view.setBackgroundColor(BLACK);
    manager.load(Pictures.png(40, 40, 0x80ff0000)).into(view);
    awaitColour(view, 0xff800000);
    manager.load(Pictures.png(40, 40, BLUE)).rgb565().listener(heard).into(view);
    assertEquals(Bitmap.Config.RGB_565, heard.nextReady().bitmap().getConfig());
    assertEquals(BLUE, colour(view));
  }

  @Test
  public void aFailureShowsTheErrorAndNoSourceTheFallback() {
    manager.load(server.serve(RED).failing(404).url).error(new ColorDrawable(BLUE)).into(view);
    awaitColour(view, BLUE);
    manager.load((String) null).error(grey()).fallback(new ColorDrawable(GREEN)).into(view);
    assertEquals(GREEN, colour(view));
    manager.load((String) null).placeholder(android.R.color.black).into(view);
    assertEquals(BLACK, colour(view));
  }

  @Test
  public void theScaleTypePicksTheTransformation() {
    var sizes =
        Map.of(
            ImageView.ScaleType.CENTER_CROP, "40x40",
            ImageView.ScaleType.FIT_END, "40x20",
            ImageView.ScaleType.CENTER_INSIDE, "20x10",
            ImageView.ScaleType.MATRIX, "80x40",
            ImageView.ScaleType.CENTER, "80x40");
    sizes.forEach(
        (type, size) -> {
          view.setScaleType(type);
          manager.load(Pictures.png(20, 10, RED)).listener(heard).into(view);
          assertEquals(type.name(), size, nextSize());
        });
  }

  @Test
  public void aLoadWaitsForLayoutAndFollowsAResize() {
    ImageView late = new ImageView(activity);
    late.setPadding(5, 5, 5, 5);
    manager.load(server.serve(RED).url).centerCrop().listener(heard).into(late);
    idle();
    assertEquals(0, Probe.read("jobs") + Probe.read("fetches"));
    FrameLayout frame = new FrameLayout(activity);
    frame.addView(late, MATCH_PARENT, MATCH_PARENT);
    activity.addContentView(frame, new FrameLayout.LayoutParams(60, 30));
    pass(20);
    assertEquals("50x20", nextSize());
    frame.setLayoutParams(new FrameLayout.LayoutParams(40, 70));
    pass(20);
    assertEquals(RED, colour(late));
    pass(200);
    assertEquals("30x60", nextSize());
  }

  @Test
  public void aWrappingViewTakesThePicturesOwnSize() {
    ImageView wrapping = addView(activity, WRAP_CONTENT, WRAP_CONTENT);
    for (int side : new int[] {20, 90}) {
      manager.load(Pictures.png(side, side, RED)).listener(heard).into(wrapping);
      assertEquals(side + "x" + side, nextSize());
      pass(40);
      assertEquals(side, wrapping.getWidth());
      assertEquals(0, Probe.read("jobs"));
    }
  }

  @Test
  public void aRecycledViewNeverShowsItsEarlierRequest() {
    Server.Route slow = server.serve(RED).held();
    ImageView witness = addView(activity);
    manager.load(slow.url).listener(heard).into(view);
    manager.load(slow.url).into(witness);
    manager.load(server.serve(BLUE).url).into(view);
    awaitColour(view, BLUE);
    slow.open();
    awaitColour(witness, RED);
    assertEquals(BLUE, colour(view));
    assertTrue(heard.ready.isEmpty());
    manager.load(server.serve(GREEN).held().url).into(view);
    assertNull(view.getDrawable());
  }

  @Test
  public void aCallFromAnotherThreadLoadsButNeverOvertakesALaterOne() {
    String url = server.serve(RED).url;
    Runnable elsewhere =
        () -> CompletableFuture.runAsync(() -> manager.load(url).into(view)).join();
    elsewhere.run();
    awaitColour(view, RED);
    elsewhere.run();
    manager.load(server.serve(BLUE).url).into(view);
    awaitColour(view, BLUE);
  }

  @Test
  public void aPictureInMemoryShowsInsideTheCallAndSharesItsBitmap() {
    String url = server.serve(RED).url;
    ImageView second = addView(activity);
    manager.load(url).listener(heard).into(view);
    Bitmap first = heard.nextReady().bitmap();
    manager.load(url).crossFade().listener(heard).into(second);
    assertEquals(RED, colour(second));
    assertEquals(new Heard.Ready(url, first, Origin.MEMORY, true), heard.ready.remove());
    manager.clear(view);
    assertEquals(RED, colour(second));
  }

  @Test
  public void aFadeBlendsOverThePlaceholderWhereThatWas() {
    byte[] wide = Pictures.png(40, 20, RED);
    manager
        .load(wide)
        .placeholder(new ColorDrawable(BLUE))
        .crossFade(1000)
        .listener(heard)
        .into(view);
    heard.nextReady();
    assertEquals(BLUE, colour(view));
    pass(500);
    assertEquals(128, Color.red(colour(view)), 8);
    assertEquals(128, Color.blue(colour(view)), 8);
    assertEquals(BLUE, pixel(view, 20, 2));
    pass(500);
    assertEquals(RED, colour(view));
    assertEquals(0, pixel(view, 20, 2));
  }

  @Test
  public void clearOnDetachReleasesThePictureUntilTheViewReturns() {
    manager.load(server.serve(RED).url).placeholder(grey()).clearOnDetach().into(view);
    awaitColour(view, RED);
    remove(view);
    assertEquals(GRAY, colour(view));
    awaitFigure("bytes in use", 0);
    activity.addContentView(view, view.getLayoutParams());
    assertEquals(RED, colour(view));
  }

  @Test
  public void aHitReplacesAPictureOfItsSizeWithoutALayout() {
    String[] urls = {server.serve(RED).url, server.serve(BLUE).url};
    for (String url : urls) {
      manager.load(url).listener(heard).into(view);
      heard.nextReady();
    }
    pass(20);
    manager.load(urls[0]).into(view);
    assertEquals(RED, colour(view));
    assertFalse(view.isLayoutRequested());
    RequestListener takesOver =
        new RequestListener() {
          @Override
          public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
            return true;
          }
        };
    manager.load(urls[1]).listener(takesOver).into(view);
    assertNull(view.getDrawable());
  }
}
