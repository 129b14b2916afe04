package alight;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;

/** The Java half of a target: its listeners, drawables and bitmap. It lives on the main thread. */
abstract class Receiver {
  final long id = Receivers.add(this);

  /** What shows the bitmap, while one is shown. */
  PictureDrawable picture;

  private List<Part> parts = Collections.emptyList();
  private Bitmap bitmap;

  abstract Context context();

  /** What Rust is told about this kind of target, ahead of the request. */
  abstract String[] description();

  /** The facts that Rust makes a size from, or null for a target that has none. */
  abstract int[] layout();

  abstract void show(Drawable drawable);

  /** Undoes whatever keeps this receiver alive. */
  abstract void release();

  /** Shows {@code next}, in place of or over what shows now. */
  void showPicture(PictureDrawable next, boolean fades) {
    picture = next;
    show(next);
  }

  final void bind(RequestManager manager, Part main) {
    if (Loader.application == null) {
      // Only an unattached fragment gives a manager without starting the loader.
      release();
      show(context() == null ? null : main.drawable(Part.PLACEHOLDER, context()));
      return;
    }
    Receivers.clearCollected();
    Plan plan = new Plan(main, context(), description());
    parts = plan.parts;
    Native.bind(manager.host, id, plan.words(), plan.blobs(), layout());
  }

  /** {@code twin} holds the same picture, or is null. Returns false if there is no memory. */
  final boolean makeBitmap(ByteBuffer pixels, int width, int height, boolean is565, Receiver twin) {
    if (twin != null && twin.bitmap != null && !twin.bitmap.isRecycled()) {
      bitmap = twin.bitmap;
      return true;
    }
    Bitmap.Config config = is565 ? Bitmap.Config.RGB_565 : Bitmap.Config.ARGB_8888;
    try {
      bitmap = Bitmap.createBitmap(width, height, config);
    } catch (OutOfMemoryError full) {
      return false;
    }
    // It is sized in pixels already, so Android must not scale it for a density.
    bitmap.setDensity(Bitmap.DENSITY_NONE);
    bitmap.copyPixelsFromBuffer(pixels);
    return true;
  }

  final void showBitmap(boolean fades) {
    boolean isSame = picture != null && picture.getBitmap() == bitmap;
    showPicture(
        isSame ? picture : new PictureDrawable(context().getResources(), bitmap, id), fades);
  }

  final void showFrame(ByteBuffer pixels) {
    bitmap.copyPixelsFromBuffer(pixels);
    if (picture != null) {
      picture.invalidateSelf();
    }
  }

  /** The request that is being cleared may name a part which the next one does not have. */
  final void showDrawable(int part, int role) {
    bitmap = null;
    picture = null;
    show(part >= 0 && part < parts.size() ? parts.get(part).drawable(role, context()) : null);
  }

  final boolean tellReady(int index, Origin origin, boolean isFirst) {
    Part part = parts.get(index);
    Bitmap ready = bitmap;
    boolean isHandled = false;
    for (RequestListener listener : part.listeners) {
      isHandled |= listener.onReady(part.source, ready, origin, isFirst);
    }
    return isHandled;
  }

  final boolean tellFailed(int index, LoadException error, boolean isFirst) {
    Part part = parts.get(index);
    boolean isHandled = false;
    for (RequestListener listener : part.listeners) {
      isHandled |= listener.onFailed(part.source, error, isFirst);
    }
    return isHandled;
  }
}
