package alight;

import static org.junit.Assert.assertTrue;

import android.graphics.Bitmap;
import java.util.ArrayDeque;
import java.util.Queue;

/** A listener that notes what it hears. */
final class Heard implements RequestListener {
  record Ready(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {}

  final Queue<Ready> ready = new ArrayDeque<>();
  final Queue<LoadException> failures = new ArrayDeque<>();

  @Override
  public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
    assertTrue(MainThread.isCurrent());
    ready.add(new Ready(source, bitmap, origin, isFirst));
    return false;
  }

  @Override
  public boolean onFailed(Object source, LoadException error, boolean isFirst) {
    assertTrue(MainThread.isCurrent());
    failures.add(error);
    return false;
  }

  Ready nextReady() {
    awaitAny();
    if (ready.isEmpty()) {
      throw new AssertionError("the load failed", failures.peek());
    }
    return ready.remove();
  }

  LoadException nextFailure() {
    awaitAny();
    return failures.remove();
  }

  private void awaitAny() {
    Screen.await("a load to end", () -> !ready.isEmpty() || !failures.isEmpty());
  }
}
