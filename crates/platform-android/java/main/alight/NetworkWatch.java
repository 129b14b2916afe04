package alight;

import android.content.Context;
import android.net.ConnectivityManager;
import android.net.Network;
import android.net.NetworkCapabilities;

/** Describes the default network to Rust whenever it changes. Android calls it on one thread. */
final class NetworkWatch extends ConnectivityManager.NetworkCallback {
  private Network network;
  private boolean isValidated = true;
  private boolean isBlocked;

  private NetworkWatch(Network network) {
    this.network = network;
  }

  /** Returns false if the system refuses. */
  static boolean register(Context context) {
    ConnectivityManager connectivity = context.getSystemService(ConnectivityManager.class);
    if (connectivity == null) {
      return false;
    }
    try {
      NetworkWatch watch = new NetworkWatch(connectivity.getActiveNetwork());
      watch.report(false);
      connectivity.registerDefaultNetworkCallback(watch);
      return true;
    } catch (RuntimeException refused) {
      // A SecurityException, which Android 11 throws without cause, or too many registrations.
      return false;
    }
  }

  @Override
  public void onAvailable(Network available) {
    network = available;
    isValidated = true;
    isBlocked = false;
    report(true);
  }

  @Override
  public void onLost(Network lost) {
    if (lost.equals(network)) {
      network = null;
      report(true);
    }
  }

  @Override
  public void onCapabilitiesChanged(Network changed, NetworkCapabilities capabilities) {
    isValidated = capabilities.hasCapability(NetworkCapabilities.NET_CAPABILITY_VALIDATED);
    report(true);
  }

  @Override
  public void onBlockedStatusChanged(Network changed, boolean blocked) {
    isBlocked = blocked;
    report(true);
  }

  private void report(boolean isNews) {
    Native.setNetwork(
        network == null ? 0 : network.getNetworkHandle(), isValidated, isBlocked, isNews);
  }
}
