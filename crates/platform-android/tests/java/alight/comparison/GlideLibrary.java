package alight.comparison;

import android.content.Context;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;
import com.bumptech.glide.Glide;
import com.bumptech.glide.GlideBuilder;
import com.bumptech.glide.RequestBuilder;
import com.bumptech.glide.RequestManager;
import com.bumptech.glide.load.DataSource;
import com.bumptech.glide.load.engine.DiskCacheStrategy;
import com.bumptech.glide.load.engine.GlideException;
import com.bumptech.glide.load.engine.executor.GlideExecutor;
import com.bumptech.glide.load.resource.drawable.DrawableTransitionOptions;
import com.bumptech.glide.request.RequestListener;
import com.bumptech.glide.request.target.Target;
import com.bumptech.glide.request.transition.DrawableCrossFadeFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.robolectric.util.ReflectionHelpers;

/** Runs loads through a new Glide, without hardware bitmaps, which Robolectric lacks. */
final class GlideLibrary implements Library, AutoCloseable {
  private final GlideExecutor sources = GlideExecutor.newSourceBuilder().build();
  private final GlideExecutor disk = GlideExecutor.newDiskCacheBuilder().build();

  @SuppressWarnings("deprecation") // The other way to configure it is an annotation processor.
  GlideLibrary(Context app) {
    Glide.init(app, new GlideBuilder().setSourceExecutor(sources).setDiskCacheExecutor(disk));
  }

  @Override
  public void close() {
    Glide.tearDown();
  }

  @Override
  public void into(Object host, Load load, ImageView view) {
    var target = request(manager(host), load).into(view);
    if (load.options.contains(Load.Option.CLEAR_ON_DETACH)) {
      target.clearOnDetach();
    }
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
    manager(host).pauseRequests();
  }

  @Override
  public void pauseAll(Object host) {
    manager(host).pauseAllRequests();
  }

  @Override
  public void resume(Object host) {
    manager(host).resumeRequests();
  }

  /** A task on one pool may start one on the other, so they must be idle at the same moment. */
  @Override
  public boolean isBusy() {
    long completed = pool(disk).getCompletedTaskCount() + pool(sources).getCompletedTaskCount();
    return completed != pool(disk).getTaskCount() + pool(sources).getTaskCount();
  }

  private static ThreadPoolExecutor pool(GlideExecutor executor) {
    return ReflectionHelpers.getField(executor, "delegate");
  }

  private static RequestManager manager(Object host) {
    return host instanceof Fragment fragment
        ? Glide.with(fragment)
        : Glide.with((FragmentActivity) host);
  }

  private static RequestBuilder<Drawable> request(RequestManager manager, Load load) {
    RequestBuilder<Drawable> request =
        load.source instanceof byte[] bytes ? manager.load(bytes) : manager.load(load.source);
    request.disallowHardwareConfig().timeout(30_000);
    request.placeholder(load.placeholder).error(load.error).fallback(load.fallback);
    for (Load.Option option : load.options) {
      switch (option) {
        case CENTER_CROP -> request.centerCrop();
        case FIT_CENTER -> request.fitCenter();
        case CENTER_INSIDE -> request.centerInside();
        case CIRCLE_CROP -> request.circleCrop();
        case NO_TRANSFORM -> request.dontTransform();
        case NO_DISK_CACHE -> request.diskCacheStrategy(DiskCacheStrategy.NONE);
        case NO_MEMORY_CACHE -> request.skipMemoryCache(true);
        case ONLY_FROM_CACHE -> request.onlyRetrieveFromCache(true);
        case CLEAR_ON_DETACH -> {}
        case FADE, FADE_KEEPING_OLD, FADE_OUT_OLD -> {
          var fade = new DrawableCrossFadeFactory.Builder(1000);
          fade.setCrossFadeEnabled(option == Load.Option.FADE_OUT_OLD);
          request.transition(DrawableTransitionOptions.withCrossFade(fade));
        }
      }
    }
    if (load.side > 0) {
      request.override(load.side);
    }
    if (load.thumbnail != null) {
      request.thumbnail(request(manager, load.thumbnail));
    }
    if (load.errorRequest != null) {
      request.error(request(manager, load.errorRequest));
    }
    return load.listener == null ? request : request.listener(listener(load.listener));
  }

  private static RequestListener<Drawable> listener(Consumer<String> events) {
    return new RequestListener<>() {
      @Override
      public boolean onResourceReady(
          Drawable picture, Object model, Target<Drawable> to, DataSource from, boolean isFirst) {
        events.accept("ready " + picture.getIntrinsicWidth() + "x" + picture.getIntrinsicHeight());
        return false;
      }

      @Override
      public boolean onLoadFailed(
          GlideException error, Object model, Target<Drawable> to, boolean isFirst) {
        events.accept("failed");
        return false;
      }
    };
  }
}
