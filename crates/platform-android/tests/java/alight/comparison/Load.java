package alight.comparison;

import android.graphics.drawable.Drawable;
import java.util.List;
import java.util.function.Consumer;

/** A request in words that both libraries understand. */
final class Load {
  /** What both libraries call by nearly the same name. */
  enum Option {
    CENTER_CROP,
    FIT_CENTER,
    CENTER_INSIDE,
    CIRCLE_CROP,
    NO_TRANSFORM,
    NO_DISK_CACHE,
    NO_MEMORY_CACHE,
    ONLY_FROM_CACHE,
    CLEAR_ON_DETACH,
    /** Each library's plain cross-fade, for a second. */
    FADE,
    /** The option that is meant to look as Glide's plain one does. */
    FADE_KEEPING_OLD,
    FADE_OUT_OLD,
  }

  /** A string, a file, bytes or null. */
  final Object source;

  final List<Option> options;
  Drawable placeholder;
  Drawable error;
  Drawable fallback;
  Load thumbnail;
  Load errorRequest;
  int side;

  /** Hears "ready" with a size, or "failed". Null for no listener. */
  Consumer<String> listener;

  Load(Object source, Option... options) {
    this.source = source;
    this.options = List.of(options);
  }

  Load with(Consumer<Load> change) {
    change.accept(this);
    return this;
  }
}
