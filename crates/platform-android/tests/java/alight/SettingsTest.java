package alight;

import static android.graphics.Color.BLUE;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import org.junit.Test;

/** What an app sets for all of its loads, or for several. */
public class SettingsTest extends Fixture {
  @Test
  public void cacheSizesReachTheLoaderButOnlyBeforeItStarts() {
    Alight.configure(new Settings().memoryCacheBytes(12345).diskCacheBytes(0));
    String url = server.serve(RED).url;
    run(Alight.with(app).load(url)).nextReady();
    assertEquals(12345, Probe.read("cache budget"));
    awaitFigure("flushed", 1);
    Request again = Alight.with(app).load(url).skipMemoryCache(true);
    assertEquals(Origin.REMOTE, run(again).nextReady().origin());
    assertThrows(IllegalStateException.class, () -> Alight.configure(new Settings()));
    assertThrows(IllegalArgumentException.class, () -> new Settings().readTimeout(0));
  }

  @Test
  public void aSilentServerTimesOutAsSet() {
    Alight.configure(new Settings().connectTimeout(20).readTimeout(30));
    LoadException error = run(Alight.with(app).load(server.serve(RED).held().url)).nextFailure();
    assertEquals(LoadException.Kind.TIMEOUT, error.getKind());
    assertTrue(error.getMessage(), error.getMessage().endsWith("0ms"));
  }

  @Test
  public void defaultsComeFirstAndAGlobalListenerHearsEveryLoad() {
    Alight.configure(new Settings().defaultOptions(request -> request.size(8, 8)).listener(heard));
    RequestOptions larger = request -> request.size(30, 30);
    Request request = Alight.with(app).load(server.serve(RED).url);
    request.clone().applyOptions(larger).preload();
    assertEquals("30x30", nextSize());
    request.into(drawable -> {});
    assertEquals("8x8", nextSize());
    request.downsample(Downsample.AT_LEAST).preload();
    assertEquals("10x10", nextSize());
  }

  @Test
  public void aCacheOnlyPolicyStopsDownloadsOverAMeteredNetwork() {
    shadowOf(app).grantPermissions(android.Manifest.permission.ACCESS_NETWORK_STATE);
    Alight.configure(new Settings().meteredPolicy(DownloadPolicy.CACHE_ONLY));
    RequestManager manager = Alight.with(launch().get());
    assertEquals(1, Probe.read("network cost"));
    Server.Route route = server.serve(RED);
    assertEquals(LoadException.Kind.NOT_CACHED, run(manager.load(route.url)).nextFailure().getKind());
    assertEquals(0, route.requests.size());
  }

  @Test
  public void aRequestsOwnLifetimeAndAnInvalidationBringANewDownload() throws Exception {
    Server.Route route = server.serve(RED);
    Request request = Alight.with(app).load(route.url);
    request.submit().get();
    request.submit().get();
    assertEquals(1, route.requests.size());
    Alight.invalidate(app, route.url);
    request.submit().get();
    assertEquals(2, route.requests.size());
    request.cacheKey("key").submit().get();
    Alight.invalidateCacheKey(app, "key");
    request.submit().get();
    assertEquals(4, route.requests.size());
    request.cacheLifetime(0).submit().get();
    assertEquals(5, route.requests.size());
  }

  @Test
  public void aPreloadWaitsOnAMeteredNetworkIfThePolicySaysSo() {
    shadowOf(app).grantPermissions(android.Manifest.permission.ACCESS_NETWORK_STATE);
    Alight.configure(new Settings().meteredPolicy(DownloadPolicy.HOLD_PRELOADS));
    RequestManager manager = Alight.with(launch().get());
    manager.load(server.serve(RED).url).preload();
    manager.load(server.serve(RED).url).listener(heard).preload();
    new ListPreloader(2, row -> manager.load(server.serve(RED).url)).onScroll(0, 1, 9);
    String wanted = server.serve(BLUE).url;
    run(manager.load(wanted));
    assertEquals(wanted, heard.nextReady().source());
    assertEquals(1, Probe.read("fetches"));
  }
}
