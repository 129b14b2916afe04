package alight;

import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.os.Looper;
import android.view.View;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.robolectric.shadows.ShadowPausedLooper;

/** Turns the main looper, and reads what views draw. */
public final class Screen {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private Screen() {}

  public static void idle() {
    shadowOf(Looper.getMainLooper()).idle();
  }

  /** Moves Android's clock, and with it frames and fades. Rust's clock is the real one. */
  public static void pass(int millis) {
    shadowOf(Looper.getMainLooper()).idleFor(Duration.ofMillis(millis));
  }

  /** Looks again at each message, and now and then for what sends none. */
  public static void await(String what, BooleanSupplier isSo) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (idle(); !isSo.getAsBoolean(); idle()) {
      assertTrue("gave up waiting for " + what, System.nanoTime() < deadline);
      ((ShadowPausedLooper) shadowOf(Looper.getMainLooper())).poll(10);
    }
  }

  public static void awaitColour(View view, int colour) {
    await("colour " + Integer.toHexString(colour), () -> colour(view) == colour);
  }

  public static int colour(View view) {
    return view.getWidth() == 0 ? 0 : pixel(view, view.getWidth() / 2, view.getHeight() / 2);
  }

  public static int pixel(View view, int x, int y) {
    Bitmap drawn = Bitmap.createBitmap(view.getWidth(), view.getHeight(), Bitmap.Config.ARGB_8888);
    view.draw(new Canvas(drawn));
    return drawn.getPixel(x, y);
  }
}
