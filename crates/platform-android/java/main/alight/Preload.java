package alight;

import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;

/** A load with nothing to show. Only one with listeners needs a receiver. */
final class Preload implements Target {
  private Preload() {}

  static void start(RequestManager manager, Part main) {
    if (manager == RequestManager.DESTROYED) {
      return;
    }
    if (main.hasListeners()) {
      Preload target = new Preload();
      target.clearAfter(main, manager);
      new Request(manager, main).into(target);
    } else {
      Plan plan = new Plan(main, Loader.application, false);
      Native.preload(manager.host, plan.words(), plan.operands());
    }
  }

  @Override
  public void show(Drawable drawable) {}

  private void clearAfter(Part part, RequestManager manager) {
    part.thumbnail = null;
    if (part.errorRequest != null) {
      part.errorRequest = part.errorRequest.copy();
      clearAfter(part.errorRequest, manager);
    }
    part.listeners.add(
        new RequestListener() {
          @Override
          public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
            manager.clear(Preload.this);
            return true;
          }

          @Override
          public boolean onFailed(Object source, LoadException error, boolean isFirst) {
            if (part.errorRequest == null) {
              manager.clear(Preload.this);
            }
            return true;
          }
        });
  }
}
