package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.idle;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.robolectric.Shadows.shadowOf;

import android.Manifest;
import android.app.Activity;
import android.content.Intent;
import android.net.ConnectivityManager;
import android.net.Network;
import android.net.NetworkCapabilities;
import android.widget.ImageView;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowConnectivityManager;
import org.robolectric.shadows.ShadowNetwork;
import org.robolectric.shadows.ShadowNetworkCapabilities;

/** The default-network callback. */
public class ConnectivityTest extends Fixture {
  @Implements(ConnectivityManager.class)
  public static class Refusing extends ShadowConnectivityManager {
    static boolean refuses;

    @Override
    @Implementation
    protected void registerDefaultNetworkCallback(ConnectivityManager.NetworkCallback callback) {
      if (refuses) {
        throw new SecurityException("Package android does not belong to this app");
      }
      super.registerDefaultNetworkCallback(callback);
    }
  }

  private ConnectivityManager system;

  @Before
  public void grant() {
    system = app.getSystemService(ConnectivityManager.class);
    shadowOf(app).grantPermissions(Manifest.permission.ACCESS_NETWORK_STATE);
  }

  private Set<ConnectivityManager.NetworkCallback> callbacks() {
    return shadowOf(system).getNetworkCallbacks();
  }

  /** Android calls on a thread of its own. */
  private void tell(Consumer<ConnectivityManager.NetworkCallback> event) {
    CompletableFuture.runAsync(() -> callbacks().forEach(event)).join();
    idle();
  }

  @Test
  public void aReturningNetworkRetriesTemporaryFailuresOfStartedHosts() {
    ImageView view = addView(launch().get());
    ActivityController<Activity> background = launch();
    Server.Route flaky = server.serve(RED).failing(503);
    Server.Route missing = server.serve(RED).failing(404);
    Server.Route unseen = server.serve(RED).failing(503);
    Alight.with(view).load(flaky.url).listener(heard).into(view);
    run(Alight.with(view).load(missing.url));
    run(Alight.with(background.get()).load(unseen.url));
    await("the failures", () -> heard.failures.size() == 3);
    background.pause().stop();
    flaky.status = 200;
    Network network = system.getActiveNetwork();
    tell(callback -> callback.onAvailable(network));
    tell(callback -> callback.onLost(network));
    assertEquals(List.of(0L, 3L), List.of(Probe.read("jobs"), Probe.read("fetches")));
    tell(callback -> callback.onAvailable(ShadowNetwork.newInstance(7)));
    awaitColour(view, RED);
    assertEquals(4, Probe.read("fetches"));
  }

  @Test
  public void oneCallbackServesEveryHostForGood() {
    ActivityController<Activity> controller = launch();
    Alight.with(controller.get());
    controller.pause().stop().restart();
    Alight.with(launch().get());
    assertEquals(1, callbacks().size());
  }

  @Test
  public void withoutThePermissionNothingIsRegistered() {
    shadowOf(app).denyPermissions(Manifest.permission.ACCESS_NETWORK_STATE);
    run(Alight.with(launch().get()).load(server.serve(RED).url)).nextReady();
    assertEquals(0, callbacks().size());
  }

  @Test
  @Config(shadows = Refusing.class)
  public void aRefusalIsSurvivedAndTriedAgainAtTheNextStart() {
    Refusing.refuses = true;
    ActivityController<Activity> controller = launch();
    run(Alight.with(controller.get()).load(server.serve(RED).url)).nextReady();
    assertEquals(0, callbacks().size());
    Refusing.refuses = false;
    controller.pause().stop().restart();
    assertEquals(1, callbacks().size());
  }

  @Test
  public void theLoaderHearsOfMeteredNetworksAndDataSaver() {
    Alight.with(launch().get());
    Network network = system.getActiveNetwork();
    NetworkCapabilities capabilities = ShadowNetworkCapabilities.newInstance();
    tell(callback -> callback.onCapabilitiesChanged(network, capabilities));
    assertEquals(1, Probe.read("network cost"));
    shadowOf(system)
        .setRestrictBackgroundStatus(ConnectivityManager.RESTRICT_BACKGROUND_STATUS_ENABLED);
    app.sendBroadcast(new Intent(ConnectivityManager.ACTION_RESTRICT_BACKGROUND_CHANGED));
    idle();
    assertEquals(2, Probe.read("network cost"));
    shadowOf(capabilities).addCapability(NetworkCapabilities.NET_CAPABILITY_NOT_METERED);
    tell(callback -> callback.onCapabilitiesChanged(network, capabilities));
    assertEquals(0, Probe.read("network cost"));
  }
}
