package alight;

import android.content.Context;
import android.graphics.drawable.Drawable;
import java.util.ArrayList;
import java.util.List;

/** One load of a request: the main one, a thumbnail or an error request. */
final class Part {
  static final int PLACEHOLDER = 0;
  static final int ERROR = 1;
  static final int FALLBACK = 2;

  /** The words for those places in {@link #drawables}. */
  static final String[] ROLES = {"placeholder", "error", "fallback"};

  final String sourceKind;
  final Object source;
  final List<String> options = new ArrayList<>();
  final List<RequestListener> listeners = new ArrayList<>();

  /** Each is a drawable, a resource id or null. */
  final Object[] drawables = new Object[ROLES.length];

  boolean allowsHardware;
  boolean keepsOldDrawable;
  Part thumbnail;
  Part errorRequest;

  Part(String sourceKind, Object source) {
    this.sourceKind = sourceKind;
    this.source = source;
  }

  /** Nested parts are copies already, and are not changed. */
  Part copy() {
    Part copy = new Part(sourceKind, source);
    copy.options.addAll(options);
    copy.listeners.addAll(listeners);
    System.arraycopy(drawables, 0, copy.drawables, 0, drawables.length);
    copy.allowsHardware = allowsHardware;
    copy.keepsOldDrawable = keepsOldDrawable;
    copy.thumbnail = thumbnail;
    copy.errorRequest = errorRequest;
    return copy;
  }

  Drawable drawable(int role, Context context) {
    Object drawable = drawables[role];
    return drawable instanceof Integer
        ? context.getDrawable((Integer) drawable)
        : (Drawable) drawable;
  }

  boolean hasListeners() {
    return !listeners.isEmpty() || (errorRequest != null && errorRequest.hasListeners());
  }
}
