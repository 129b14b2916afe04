package alight;

import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GRAY;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import android.graphics.Bitmap;
import android.graphics.Color;
import android.graphics.drawable.BitmapDrawable;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import java.util.ArrayList;
import java.util.List;
import org.junit.Before;
import org.junit.Test;

/** Options, listeners and targets. */
public class RequestsTest extends Fixture {
  private RequestManager manager;
  private ImageView view;

  @Before
  public void show() {
    view = addView(launch().get());
    manager = Alight.with(view);
  }

  @Test
  public void transformationsAndSizesShapeTheBitmap() {
    byte[] wide = Pictures.png(80, 40, RED, BLUE);
    Bitmap circle = run(manager.load(wide).size(20, 20).circleCrop()).nextReady().bitmap();
    assertEquals(List.of(0, RED), List.of(circle.getPixel(0, 0), circle.getPixel(3, 10)));
    Request turn =
        manager.load(wide).size(160, 160).sizeMultiplier(0.25f).centerInside().rotate(90);
    Bitmap turned = run(turn).nextReady().bitmap();
    assertEquals(
        List.of(20, 40, RED),
        List.of(turned.getWidth(), turned.getHeight(), turned.getPixel(10, 2)));
    Bitmap soft =
        run(manager.load(wide).size(160, 160).fitCenter().blur(4).roundedCorners(20))
            .nextReady()
            .bitmap();
    assertEquals(0, soft.getPixel(0, 0));
    assertEquals(128, Color.red(soft.getPixel(80, 40)), 30);
    manager
        .load(wide)
        .centerCrop()
        .noTransform()
        .originalSize()
        .noTransition()
        .previews(true)
        .listener(heard)
        .into(view);
    assertEquals(80, heard.nextReady().bitmap().getWidth());
  }

  @Test
  public void cacheOptionsDecideTheOrigin() {
    String url = server.serve(RED).url;
    assertEquals(
        LoadException.Kind.NOT_CACHED,
        run(manager.load(url).onlyFromCache(true)).nextFailure().getKind());
    assertEquals(Origin.REMOTE, run(manager.load(url).cacheKey("k")).nextReady().origin());
    assertEquals(
        Origin.MEMORY, run(manager.load(url + "?other").cacheKey("k")).nextReady().origin());
    assertEquals(
        Origin.REMOTE, run(manager.load(url).cacheKey("k").signature("2")).nextReady().origin());
    awaitFigure("flushed", 1);
    Request unremembered = manager.load(url).cacheKey("k").skipMemoryCache(true);
    assertEquals(Origin.DATA_CACHE, run(unremembered).nextReady().origin());
    Alight.clearDiskCache(app);
    Request again = manager.load(url).cacheKey("k").skipMemoryCache(true);
    assertEquals(Origin.REMOTE, run(again).nextReady().origin());
  }

  @Test
  public void rustKnowsEveryStrategyAndPriority() {
    for (DiskStrategy strategy : DiskStrategy.values()) {
      Priority priority = Priority.values()[strategy.ordinal() % Priority.values().length];
      Request request =
          manager.load(server.serve(RED).url).diskStrategy(strategy).priority(priority);
      assertEquals(RED, run(request).nextReady().bitmap().getPixel(0, 0));
    }
  }

  @Test
  public void aFailureNamesItsCauseButNoSecret() {
    Server.Route route = server.serve(RED).failing(503);
    LoadException error =
        run(manager.load(route.url + "?secret").header("X-Who", "me").retry(1)).nextFailure();
    assertEquals(
        List.of(LoadException.Kind.STATUS, 503, true),
        List.of(error.getKind(), error.getStatus(), error.isTemporary()));
    assertTrue(error.getMessage(), error.getMessage().startsWith(route.url + ": "));
    assertEquals(2, route.requests.size());
    assertEquals("me", route.requests.get(0).getFirst("X-Who"));
    assertEquals(
        LoadException.Kind.NOT_A_PICTURE, run(manager.load(new byte[99])).nextFailure().getKind());
    assertThrows(IllegalArgumentException.class, () -> manager.load("").size(-1, 1));
  }

  @Test
  public void aThumbnailShowsFirstAndAnErrorRequestStandsIn() {
    Server.Route main = server.serve(RED).failing(404).held();
    manager
        .load(main.url)
        .thumbnail(manager.load(Pictures.png(8, 8, GREEN)))
        .errorRequest(manager.load(Pictures.png(8, 8, BLUE)).listener(heard))
        .into(view);
    awaitColour(view, GREEN);
    main.open();
    assertFalse(heard.nextReady().isFirst());
    assertEquals(BLUE, colour(view));
  }

  @Test
  public void aListenerMayKeepThePictureBackOrLoadAnother() {
    RequestListener takesOver =
        new RequestListener() {
          @Override
          public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
            return true;
          }

          @Override
          public boolean onFailed(Object source, LoadException error, boolean isFirst) {
            manager.load(Pictures.png(8, 8, BLUE)).into(view);
            return false;
          }
        };
    manager
        .load(server.serve(RED).url)
        .placeholder(grey())
        .listener(takesOver)
        .listener(heard)
        .into(view);
    heard.nextReady();
    assertEquals(GRAY, colour(view));
    manager.load("nowhere:").listener(takesOver).into(view);
    awaitColour(view, BLUE);
  }

  @Test
  public void aTargetIsShownEachStageAndPauseAllTakesItsPicture() {
    List<Drawable> shown = new ArrayList<>();
    Target target = shown::add;
    Drawable placeholder = grey();
    manager.pause();
    manager.load(server.serve(RED).url).placeholder(placeholder).listener(heard).into(target);
    assertEquals(0, Probe.read("jobs"));
    manager.resume();
    Bitmap bitmap = heard.nextReady().bitmap();
    assertSame(placeholder, shown.get(0));
    assertSame(bitmap, ((BitmapDrawable) shown.get(shown.size() - 1)).getBitmap());
    manager.pauseAll();
    assertSame(placeholder, shown.get(shown.size() - 1));
    manager.clear(target);
    assertEquals(0, Probe.read("requests"));
  }

  @Test
  public void aPreloadFillsTheMemoryCacheAndHoldsNothing() {
    String quiet = server.serve(RED).url;
    manager.load(quiet).size(40, 40).fitCenter().preload();
    manager
        .load("nowhere:")
        .errorRequest(manager.load(server.serve(BLUE).url).listener(heard))
        .preload();
    assertEquals(BLUE, heard.nextReady().bitmap().getPixel(0, 0));
    awaitFigure("requests", 0);
    manager.load(quiet).into(view);
    assertEquals(RED, colour(view));
  }
}
