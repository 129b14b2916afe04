package alight;

import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.net.ConnectivityManager;
import android.net.Network;
import android.net.NetworkCapabilities;

/**
 * Describes the default network and its cost to Rust whenever they change. Android calls it on one
 * thread, but tells of Data Saver on the main one.
 */
final class NetworkWatch extends ConnectivityManager.NetworkCallback {
  private final ConnectivityManager connectivity;
  private Network network;
  private boolean isValidated = true;
  private boolean isBlocked;
  private volatile boolean isMetered;

  private NetworkWatch(ConnectivityManager connectivity) {
    this.connectivity = connectivity;
    network = connectivity.getActiveNetwork();
    isMetered = network != null && connectivity.isActiveNetworkMetered();
  }

  /** Returns false if the system refuses. */
  static boolean register(Context context) {
    ConnectivityManager connectivity = context.getSystemService(ConnectivityManager.class);
    if (connectivity == null) {
      return false;
    }
    try {
      NetworkWatch watch = new NetworkWatch(connectivity);
      watch.report(false);
      watch.reportCost();
      connectivity.registerDefaultNetworkCallback(watch);
      watch.followDataSaver(context);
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
    // The capabilities follow only from API 26, and loads are retried before that.
    isMetered = connectivity.isActiveNetworkMetered();
    reportCost();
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
    isMetered = !capabilities.hasCapability(NetworkCapabilities.NET_CAPABILITY_NOT_METERED);
    reportCost();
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

  private void followDataSaver(Context context) {
    BroadcastReceiver receiver =
        new BroadcastReceiver() {
          @Override
          public void onReceive(Context ignored, Intent intent) {
            reportCost();
          }
        };
    context.registerReceiver(
        receiver, new IntentFilter(ConnectivityManager.ACTION_RESTRICT_BACKGROUND_CHANGED));
  }

  /** An app that is exempt from Data Saver is still asked to use less. */
  private void reportCost() {
    int status = connectivity.getRestrictBackgroundStatus();
    Native.setNetworkCost(
        isMetered,
        status == ConnectivityManager.RESTRICT_BACKGROUND_STATUS_ENABLED
            || status == ConnectivityManager.RESTRICT_BACKGROUND_STATUS_WHITELISTED);
  }
}
