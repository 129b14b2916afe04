package alight;

import android.Manifest;
import android.app.ActivityManager;
import android.content.ComponentCallbacks2;
import android.content.Context;
import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.res.Configuration;
import android.os.StrictMode;
import android.util.DisplayMetrics;

/** Starts the Rust loader, once, and passes the system's requests for memory to it. */
final class Loader implements ComponentCallbacks2 {
  /** Null until the loader has started. */
  static volatile Context application;

  /** A copy that nothing changes. */
  static volatile Settings settings = new Settings();

  private Loader() {}

  static synchronized void configure(Settings chosen) {
    if (application != null) {
      throw new IllegalStateException(
          "the loader has started; configure it before the first load, as in Application.onCreate");
    }
    settings = chosen.copy();
  }

  static synchronized void start(Context any) {
    if (application != null) {
      return;
    }
    // There is no application context yet inside Application.attachBaseContext.
    Context context = any.getApplicationContext() != null ? any.getApplicationContext() : any;
    try {
      startRust(context);
    } catch (UnsatisfiedLinkError notLoaded) {
      loadDefaultLibrary();
      startRust(context);
    }
    context.registerComponentCallbacks(new Loader());
    application = context;
  }

  private static void startRust(Context context) {
    DisplayMetrics screen = context.getResources().getDisplayMetrics();
    ActivityManager memory = context.getSystemService(ActivityManager.class);
    int permission = context.checkSelfPermission(Manifest.permission.ACCESS_NETWORK_STATE);
    Native.start(
        cacheFolder(context),
        screen.widthPixels,
        screen.heightPixels,
        memory.getMemoryClass(),
        memory.isLowRamDevice(),
        permission == PackageManager.PERMISSION_GRANTED,
        settings.numbers);
  }

  /** For an app that has loaded no library of its own. Like any code, it is mapped from the APK. */
  private static void loadDefaultLibrary() {
    StrictMode.ThreadPolicy policy = StrictMode.allowThreadDiskReads();
    try {
      System.loadLibrary("alight_android");
    } catch (UnsatisfiedLinkError missing) {
      throw new IllegalStateException(
          "the app has no libalight_android.so for this processor; if it has a native library of its"
              + " own, load that first and call alight::android::on_load from its JNI_OnLoad",
          missing);
    } finally {
      StrictMode.setThreadPolicy(policy);
    }
  }

  /** Where {@code getCacheDir} points. That looks at the disk, which the main thread must not. */
  private static String cacheFolder(Context context) {
    ApplicationInfo app = context.getApplicationInfo();
    return (context.isDeviceProtectedStorage() ? app.deviceProtectedDataDir : app.dataDir)
        + "/cache";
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
