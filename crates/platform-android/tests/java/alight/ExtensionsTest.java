package alight;

import static alight.Screen.await;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import android.graphics.Bitmap;
import android.graphics.drawable.ColorDrawable;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.Test;

/** The app's own sources, fetchers, transformations, headers and targets. */
public class ExtensionsTest extends Fixture {
  record User(String avatar) {}

  record Swatch(int colour) {}

  @Test
  public void aMapperLeadsToASourceAndTheListenerGetsTheObject() {
    String url = server.serve(RED).url;
    Alight.configure(
        new Settings()
            .mapper(String.class, text -> text.replace("self:", url))
            .mapper(User.class, User::avatar));
    User user = new User("self:");
    assertSame(user, run(Alight.with(app).load(user)).nextReady().source());
    assertEquals(RED, colourOf(Alight.with(app).load((Object) URI.create(url))));
    LoadException none = run(Alight.with(app).load(new User(null))).nextFailure();
    assertEquals(LoadException.Kind.NO_SOURCE, none.getKind());
    Request unknown = Alight.with(app).load(new Swatch(RED));
    String refusal = assertThrows(IllegalArgumentException.class, unknown::preload).getMessage();
    assertTrue(refusal, refusal.contains("Swatch"));
  }

  @Test
  public void aFetcherOpensItsObjectOnceOffTheMainThread() {
    AtomicInteger opened = new AtomicInteger();
    Fetcher<Swatch> fetcher =
        new Fetcher<>() {
          @Override
          public String cacheKey(Swatch swatch) {
            return "secret " + swatch.colour();
          }

          @Override
          public InputStream open(Swatch swatch) throws IOException {
            if (swatch.colour() == 0 || MainThread.isCurrent()) {
              throw new IOException("secret");
            }
            opened.incrementAndGet();
            return new ByteArrayInputStream(Pictures.png(8, 8, swatch.colour()));
          }
        };
    Alight.configure(new Settings().fetcher(Swatch.class, fetcher));
    RequestManager manager = Alight.with(app);
    assertEquals(RED, colourOf(manager.load(new Swatch(RED))));
    assertEquals(BLUE, colourOf(manager.load(new Swatch(BLUE))));
    awaitFigure("flushed", 1);
    Request smaller = manager.load(new Swatch(RED)).size(6, 6);
    assertEquals(Origin.DATA_CACHE, run(smaller).nextReady().origin());
    assertEquals(2, opened.get());
    LoadException error = run(manager.load(new Swatch(0))).nextFailure();
    assertTrue(error.isTemporary());
    assertFalse(error.getMessage(), error.getMessage().contains("secret"));
  }

  @Test
  public void aBitmapOrADrawableIsTransformedAndLeftAsItWas() {
    Bitmap own = Bitmap.createBitmap(40, 40, Bitmap.Config.RGB_565);
    for (int colour : new int[] {RED, BLUE}) {
      own.eraseColor(colour);
      Bitmap circle = run(Alight.with(app).load(own).circleCrop()).nextReady().bitmap();
      assertEquals(List.of(0, colour), List.of(circle.getPixel(0, 0), circle.getPixel(20, 20)));
      assertEquals(colour, own.getPixel(0, 0));
    }
    assertEquals(GREEN, colourOf(Alight.with(app).load(new ColorDrawable(GREEN))));
  }

  private static Transformation transformation(String key, UnaryOperator<Bitmap> change) {
    return new Transformation() {
      @Override
      public String cacheKey() {
        return key;
      }

      @Override
      public Bitmap transform(Bitmap bitmap, int width, int height) {
        return change.apply(bitmap);
      }
    };
  }

  @Test
  public void aTransformationRunsAfterTheCropAndItsExceptionFailsOneLoad() {
    Request request = Alight.with(app).load(server.serve(RED).url).size(20, 10).centerCrop();
    UnaryOperator<Bitmap> mark =
        bitmap -> {
          bitmap.setPixel(19, 9, 0x800000ff);
          return bitmap;
        };
    Bitmap marked = run(request.clone().then(transformation("mark", mark))).nextReady().bitmap();
    assertEquals(List.of(RED, 0x800000ff), List.of(marked.getPixel(0, 0), marked.getPixel(19, 9)));
    LoadException error = run(request.then(transformation("none", bitmap -> null))).nextFailure();
    assertTrue(error.getMessage(), error.getMessage().contains("a transformation threw"));
  }

  @Test
  public void transformReplacesTheEarlierTransformationsAndThenFollowsThem() {
    Request circle = Alight.with(app).load(server.serve(RED).url).size(20, 20).circleCrop();
    Transformation copy = transformation("copy", bitmap -> bitmap);
    assertEquals(0, run(circle.clone().then(copy)).nextReady().bitmap().getPixel(0, 0));
    assertEquals(RED, run(circle.transform(copy)).nextReady().bitmap().getPixel(0, 0));
  }

  @Test
  public void providedHeadersAreAskedForEachDownloadAndTheIdentityIsTheKey() {
    Server.Route route = server.serve(RED);
    AtomicInteger tokens = new AtomicInteger();
    for (String account : List.of("ann", "ann", "bob")) {
      HeaderProvider provider =
          new HeaderProvider() {
            @Override
            public String identity() {
              return account;
            }

            @Override
            public Map<String, String> headers() {
              return Map.of("Authorization", "token " + tokens.incrementAndGet());
            }
          };
      run(Alight.with(app).load(route.url).headerProvider(provider)).nextReady();
    }
    assertEquals(
        List.of("token 1", "token 2"),
        route.requests.stream().map(request -> request.getFirst("Authorization")).toList());
  }

  @Test
  public void progressReachesAViewsRequestAndASubmission() {
    byte[] png = Pictures.png(80, 80, RED);
    ImageView view = addView(launch().get());
    for (Consumer<Request> begin : List.<Consumer<Request>>of(r -> r.into(view), Request::submit)) {
      List<Long> totals = new ArrayList<>();
      ProgressListener listener = (received, total) -> totals.add(MainThread.isCurrent() ? total : 0);
      begin.accept(Alight.with(view).load(server.serve(png).url).onProgress(listener));
      await("progress", () -> totals.contains((long) png.length));
    }
  }

  @Test
  public void aTargetCanTellItsEventsApart() {
    List<String> events = new ArrayList<>();
    Target target =
        new Target() {
          @Override
          public void show(Drawable drawable) {
            events.add("started");
          }

          @Override
          public void onReady(Drawable picture) {
            events.add("ready");
          }

          @Override
          public void onFailed(Drawable error) {
            events.add("failed");
          }

          @Override
          public void onCleared(Drawable placeholder) {
            events.add("cleared");
          }
        };
    for (int status : new int[] {200, 404}) {
      Alight.with(app).load(server.serve(RED).failing(status).url).into(target);
      await("the end", () -> events.size() % 3 == 2);
      Alight.with(app).clear(target);
    }
    assertEquals(List.of("started", "ready", "cleared", "started", "failed", "cleared"), events);
  }
}
