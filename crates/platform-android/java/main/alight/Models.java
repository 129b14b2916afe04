package alight;

import android.graphics.Bitmap;
import android.graphics.Rect;
import android.graphics.drawable.BitmapDrawable;
import android.graphics.drawable.Drawable;
import android.net.Uri;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;

/** Follows whatever was given to {@code load} to something that Rust can read. */
final class Models {
  /** A bitmap's generation means nothing to another process. */
  private static final long PROCESS = new Random().nextLong();

  /** An object of the app's together with its fetcher. */
  interface Opener {
    String cacheKey();

    boolean isLocal();

    InputStream open() throws IOException;
  }

  /** A mapper or a fetcher, for the objects of one class. */
  static final class Rule<T> {
    private final Class<T> type;
    private final Function<? super T, ?> step;

    Rule(Class<T> type, Function<? super T, ?> step) {
      this.type = Objects.requireNonNull(type);
      this.step = Objects.requireNonNull(step);
    }

    Object apply(Object model) {
      return step.apply(type.cast(model));
    }
  }

  private Models() {}

  /** Null, a string, a URI, a file, a resource, bytes, a bitmap or an {@link Opener}. */
  static Object resolve(Object source) {
    List<Rule<?>> rules = Loader.settings.rules;
    // Each rule applies once, so that one may map a string to a string.
    boolean[] isUsed = new boolean[rules.size()];
    for (int at = 0; at < isUsed.length && !(source instanceof Opener); at++) {
      if (!isUsed[at] && rules.get(at).type.isInstance(source)) {
        isUsed[at] = true;
        source = rules.get(at).apply(source);
        at = -1;
      }
    }
    return builtIn(source);
  }

  static <T> Opener opener(T model, Fetcher<? super T> fetcher) {
    return new Opener() {
      @Override
      public String cacheKey() {
        return Objects.requireNonNull(fetcher.cacheKey(model), "a fetcher's cache key is null");
      }

      @Override
      public boolean isLocal() {
        return fetcher.isLocal(model);
      }

      @Override
      public InputStream open() throws IOException {
        InputStream stream = fetcher.open(model);
        if (stream == null) {
          throw new FileNotFoundException("the fetcher gave no stream");
        }
        return stream;
      }
    };
  }

  /** It changes whenever the bitmap is drawn on. */
  static String keyOf(Bitmap bitmap) {
    return "bitmap " + PROCESS + " " + bitmap.getGenerationId();
  }

  private static Object builtIn(Object source) {
    if (source instanceof URL || source instanceof URI) {
      return source.toString();
    } else if (source instanceof Drawable) {
      return builtIn(bitmapOf((Drawable) source));
    } else if (source instanceof Bitmap && ((Bitmap) source).isRecycled()) {
      throw new IllegalArgumentException("the bitmap to load has been recycled");
    } else if (Integer.valueOf(0).equals(source)) {
      return null;
    } else if (source == null
        || source instanceof String
        || source instanceof Uri
        || source instanceof File
        || source instanceof Integer
        || source instanceof byte[]
        || source instanceof Bitmap
        || source instanceof Opener) {
      return source;
    }
    throw new IllegalArgumentException(
        "there is no mapper or fetcher for " + source.getClass() + "; add one to the Settings");
  }

  /** A drawable belongs to one thread, so it is drawn here and now. */
  private static Bitmap bitmapOf(Drawable drawable) {
    if (drawable instanceof BitmapDrawable) {
      return ((BitmapDrawable) drawable).getBitmap();
    }
    DrawablePicture picture = new DrawablePicture(drawable);
    Rect bounds = drawable.copyBounds();
    Bitmap bitmap = picture.draw(picture.size()[0], picture.size()[1], 0);
    drawable.setBounds(bounds);
    return bitmap;
  }
}
