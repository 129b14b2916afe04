package alight;

import android.os.Handler;
import android.os.Looper;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;

/** Brings work to the main looper. */
final class MainThread {
  private static final Handler HANDLER = new Handler(Looper.getMainLooper());
  private static final Thread THREAD = HANDLER.getLooper().getThread();

  /** For each target, a token of the last call made for it on another thread. */
  private static final Map<Object, Object> LATEST =
      Collections.synchronizedMap(new WeakHashMap<>());

  private MainThread() {}

  static boolean isCurrent() {
    return Thread.currentThread() == THREAD;
  }

  static void post(Runnable work) {
    HANDLER.post(work);
  }

  /** Runs {@code work} after a delay, in place of any earlier call with it. */
  static void postpone(Runnable work, long millis) {
    HANDLER.removeCallbacks(work);
    HANDLER.postDelayed(work, millis);
  }

  static void cancel(Runnable work) {
    HANDLER.removeCallbacks(work);
  }

  /** Runs {@code work} now if this is the main thread. */
  static void run(Runnable work) {
    if (isCurrent()) {
      work.run();
    } else {
      post(work);
    }
  }

  /** As {@link #run}, but work that had to wait gives way to any later call for that target. */
  static void runLatest(Object target, Runnable work) {
    Objects.requireNonNull(target, "the view or target is null");
    if (isCurrent()) {
      LATEST.remove(target);
      work.run();
      return;
    }
    Object token = new Object();
    LATEST.put(target, token);
    post(
        () -> {
          if (LATEST.remove(target, token)) {
            work.run();
          }
        });
  }
}
