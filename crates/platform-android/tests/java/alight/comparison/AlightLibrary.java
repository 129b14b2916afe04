package alight.comparison;

import alight.Alight;
import alight.AlightX;
import alight.DiskStrategy;
import alight.FadeStyle;
import alight.Fixture;
import alight.LoadException;
import alight.Origin;
import alight.Request;
import alight.RequestListener;
import alight.RequestManager;
import android.app.Activity;
import android.graphics.Bitmap;
import android.widget.ImageView;
import androidx.fragment.app.Fragment;
import java.io.File;
import java.util.function.Consumer;

/** Runs loads through alight. */
final class AlightLibrary implements Library {
  @Override
  public void into(Object host, Load load, ImageView view) {
    request(manager(host), load).into(view);
  }

  @Override
  public void preload(Object host, Load load) {
    request(manager(host), load).preload();
  }

  @Override
  public void clear(Object host, ImageView view) {
    manager(host).clear(view);
  }

  @Override
  public void pause(Object host) {
    manager(host).pause();
  }

  @Override
  public void pauseAll(Object host) {
    manager(host).pauseAll();
  }

  @Override
  public void resume(Object host) {
    manager(host).resume();
  }

  @Override
  public boolean isBusy() {
    return Fixture.figure("jobs") > 0;
  }

  private static RequestManager manager(Object host) {
    return host instanceof Fragment fragment ? AlightX.with(fragment) : Alight.with((Activity) host);
  }

  private static Request request(RequestManager manager, Load load) {
    Request request =
        load.source instanceof File file
            ? manager.load(file)
            : load.source instanceof byte[] bytes
                ? manager.load(bytes)
                : manager.load((String) load.source);
    request.placeholder(load.placeholder).error(load.error).fallback(load.fallback);
    for (Load.Option option : load.options) {
      switch (option) {
        case CENTER_CROP -> request.centerCrop();
        case FIT_CENTER -> request.fitCenter();
        case CENTER_INSIDE -> request.centerInside();
        case CIRCLE_CROP -> request.circleCrop();
        case NO_TRANSFORM -> request.noTransform();
        case NO_DISK_CACHE -> request.diskStrategy(DiskStrategy.NONE);
        case NO_MEMORY_CACHE -> request.skipMemoryCache(true);
        case ONLY_FROM_CACHE -> request.onlyFromCache(true);
        case CLEAR_ON_DETACH -> request.clearOnDetach();
        case FADE -> request.crossFade(1000);
        case FADE_KEEPING_OLD -> request.crossFade(1000, FadeStyle.KEEP_OLD);
        case FADE_OUT_OLD -> request.crossFade(1000, FadeStyle.FADE_OUT_OLD);
      }
    }
    if (load.side > 0) {
      request.size(load.side, load.side);
    }
    if (load.thumbnail != null) {
      request.thumbnail(request(manager, load.thumbnail));
    }
    if (load.errorRequest != null) {
      request.errorRequest(request(manager, load.errorRequest));
    }
    return load.listener == null ? request : request.listener(listener(load.listener));
  }

  private static RequestListener listener(Consumer<String> events) {
    return new RequestListener() {
      @Override
      public boolean onReady(Object source, Bitmap bitmap, Origin origin, boolean isFirst) {
        events.accept("ready " + bitmap.getWidth() + "x" + bitmap.getHeight());
        return false;
      }

      @Override
      public boolean onFailed(Object source, LoadException error, boolean isFirst) {
        events.accept("failed");
        return false;
      }
    };
  }
}
