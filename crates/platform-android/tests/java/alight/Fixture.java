package alight;

import android.app.Activity;
import android.app.Application;
import android.graphics.Bitmap;
import android.graphics.Color;
import android.graphics.drawable.ColorDrawable;
import android.graphics.drawable.Drawable;
import android.view.ViewGroup;
import android.widget.FrameLayout;
import android.widget.ImageView;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.Before;
import org.junit.Rule;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.annotation.Config;

/** Gives each test a new app, loader and server. */
@RunWith(RobolectricTestRunner.class)
@Config(
    sdk = {24, 35},
    manifest = Config.NONE)
public abstract class Fixture {
  @Rule public final Server server = new Server();
  final Heard heard = new Heard();
  Application app;

  @Before
  public void forgetTheLastLoader() {
    Probe.choose("");
    Loader.application = null;
    Alight.configure(new Settings());
    app = RuntimeEnvironment.getApplication();
  }

  static ActivityController<Activity> launch() {
    return Robolectric.buildActivity(Activity.class).setup();
  }

  static ImageView addView(Activity activity, int width, int height) {
    ImageView view = new ImageView(activity);
    activity.addContentView(view, new FrameLayout.LayoutParams(width, height));
    Screen.pass(20);
    return view;
  }

  static ImageView addView(Activity activity) {
    return addView(activity, 40, 40);
  }

  static void resize(ImageView view, int width, int height) {
    view.setLayoutParams(new FrameLayout.LayoutParams(width, height));
    Screen.pass(20);
  }

  /** The size of the next picture that is ready. */
  String nextSize() {
    Bitmap bitmap = heard.nextReady().bitmap();
    return bitmap.getWidth() + "x" + bitmap.getHeight();
  }

  /** The middle of the picture that {@code request} gives. */
  int colourOf(Request request) {
    Bitmap bitmap = run(request).nextReady().bitmap();
    return bitmap.getPixel(bitmap.getWidth() / 2, bitmap.getHeight() / 2);
  }

  static void remove(ImageView view) {
    ((ViewGroup) view.getParent()).removeView(view);
  }

  static Drawable grey() {
    return new ColorDrawable(Color.GRAY);
  }

  static <T> T offMainThread(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work).join();
  }

  public static long figure(String name) {
    return Probe.read(name);
  }

  static void awaitFigure(String name, long value) {
    Screen.await(name + " to be " + value, () -> Probe.read(name) == value);
  }

  static void awaitCollection(WeakReference<?> reference) {
    Screen.await(
        "an object to be collected",
        () -> {
          Screen.pass(1000);
          System.gc();
          return reference.refersTo(null);
        });
  }

  /** Loads into a new target, for {@link #heard} to hear. */
  Heard run(Request request) {
    request
        .listener(heard)
        .into(
            new Target() {
              @Override
              public void show(Drawable drawable) {}
            });
    return heard;
  }
}
