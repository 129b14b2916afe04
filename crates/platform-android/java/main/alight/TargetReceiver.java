package alight;

import android.content.Context;
import android.graphics.drawable.Drawable;
import java.util.IdentityHashMap;
import java.util.Map;

/** Receives for a {@link Target}, which it holds: the app often keeps no other reference. */
final class TargetReceiver extends Receiver {
  private static final Map<Target, TargetReceiver> HELD = new IdentityHashMap<>();

  private final Target target;

  private TargetReceiver(Target target) {
    this.target = target;
  }

  static TargetReceiver find(Target target) {
    return HELD.get(target);
  }

  static TargetReceiver of(Target target) {
    return HELD.computeIfAbsent(target, TargetReceiver::new);
  }

  @Override
  Context context() {
    return Loader.application;
  }

  @Override
  Plan plan(Part main) {
    return new Plan(main, context(), false, "custom");
  }

  @Override
  boolean needsLiveBitmap() {
    return true;
  }

  @Override
  int[] layout() {
    return null;
  }

  @Override
  void show(Event event, Drawable drawable) {
    if (event == Event.STARTED) {
      target.onStarted(drawable);
    } else if (event == Event.READY) {
      target.onReady(drawable);
    } else if (event == Event.FAILED) {
      target.onFailed(drawable);
    } else {
      target.onCleared(drawable);
    }
  }

  @Override
  void release() {
    HELD.remove(target, this);
  }
}
