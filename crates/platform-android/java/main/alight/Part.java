package alight;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One load of a request: the main one, a thumbnail or an error request. */
final class Part {
  static final int PLACEHOLDER = 0;
  static final int ERROR = 1;
  static final int FALLBACK = 2;

  /** The words for those places in {@link #drawables}. */
  static final String[] ROLES = {"placeholder", "error", "fallback"};

  /** What was given to {@code load}. */
  final Object source;

  /** Whether the source is the name of an asset. */
  final boolean isAsset;

  /** Words for Rust, and after some of them an object that they name. */
  final List<Object> options = new ArrayList<>();

  final List<ProgressListener> progressListeners = new ArrayList<>();
  final List<RequestListener> listeners = new ArrayList<>();

  /** Each is a drawable, a resource id or null. */
  final Object[] drawables = new Object[ROLES.length];

  boolean allowsHardware;
  boolean keepsOldDrawable;
  Part thumbnail;
  Part errorRequest;

  Part(Object source, boolean isAsset) {
    this.isAsset = isAsset;
    this.source = source;
  }

  /** Nested parts are copies already, and are not changed. */
  Part copy() {
    Part copy = new Part(source, isAsset);
    copy.progressListeners.addAll(progressListeners);
    copy.options.addAll(options);
    copy.listeners.addAll(listeners);
    System.arraycopy(drawables, 0, copy.drawables, 0, drawables.length);
    copy.allowsHardware = allowsHardware;
    copy.keepsOldDrawable = keepsOldDrawable;
    copy.thumbnail = thumbnail;
    copy.errorRequest = errorRequest;
    return copy;
  }

  /** A copy that ranks below all that is shown, unless it has a priority of its own above low. */
  Part copyForPreload() {
    Part copy = copy();
    copy.options.addAll(0, Arrays.asList("priority", Priority.LOW.name(), "preload"));
    return copy;
  }

  Drawable drawable(int role, Context context) {
    Object drawable = drawables[role];
    return drawable instanceof Integer
        ? context.getDrawable((Integer) drawable)
        : (Drawable) drawable;
  }

  boolean mayUseHardware() {
    return allowsHardware
        || (thumbnail != null && thumbnail.mayUseHardware())
        || (errorRequest != null && errorRequest.mayUseHardware());
  }

  boolean hasListeners() {
    return !listeners.isEmpty()
        || !progressListeners.isEmpty()
        || (errorRequest != null && errorRequest.hasListeners());
  }

  /** All listeners run. Returns whether any takes over from the target. */
  boolean tellReady(Bitmap bitmap, Origin origin, boolean isFirst) {
    boolean isHandled = false;
    for (RequestListener listener : listeners) {
      isHandled |= listener.onReady(source, bitmap, origin, isFirst);
    }
    return isHandled;
  }

  /** As {@link #tellReady}. */
  boolean tellFailed(LoadException error, boolean isFirst) {
    boolean isHandled = false;
    for (RequestListener listener : listeners) {
      isHandled |= listener.onFailed(source, error, isFirst);
    }
    return isHandled;
  }

  void tellProgress(long received, long total) {
    for (ProgressListener listener : progressListeners) {
      listener.onProgress(received, total);
    }
  }
}
