package alight;

import android.Manifest;
import android.app.ActivityManager;
import android.content.ComponentCallbacks2;
import android.content.Context;
import android.content.pm.PackageManager;
import android.content.res.Configuration;
import android.util.DisplayMetrics;

/** Starts the Rust loader, once, and passes the system's requests for memory to it. */
final class Loader implements ComponentCallbacks2 {
  /** Null until the loader has started. */
  static volatile Context application;

  private Loader() {}

  static synchronized void start(Context any) {
    if (application != null) {
      return;
    }
    // There is no application context yet inside Application.attachBaseContext.
    Context context = any.getApplicationContext() != null ? any.getApplicationContext() : any;
    DisplayMetrics screen = context.getResources().getDisplayMetrics();
    ActivityManager memory = context.getSystemService(ActivityManager.class);
    int permission = context.checkSelfPermission(Manifest.permission.ACCESS_NETWORK_STATE);
    try {
      Native.start(
          context.getCacheDir().getPath(),
          screen.widthPixels,
          screen.heightPixels,
          memory.getMemoryClass(),
          memory.isLowRamDevice(),
          permission == PackageManager.PERMISSION_GRANTED);
    } catch (UnsatisfiedLinkError missing) {
      throw new IllegalStateException(
          "load the app's native library first, and call alight::android::on_load from its JNI_OnLoad",
          missing);
    }
    context.registerComponentCallbacks(new Loader());
    application = context;
  }

  @Override
  public void onTrimMemory(int level) {
    MainThread.run(Receivers::clearCollected);
    Native.trimMemory(level);
  }

  @Override
  @SuppressWarnings("deprecation") // It still arrives before API 34.
  public void onLowMemory() {
    MainThread.run(Receivers::clearCollected);
    Native.clearMemory();
  }

  @Override
  public void onConfigurationChanged(Configuration configuration) {}
}
