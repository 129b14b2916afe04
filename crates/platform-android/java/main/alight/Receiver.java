package alight;

import android.content.Context;
import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;
import java.util.Collections;
import java.util.List;

/** The Java half of a target: its listeners, drawables and picture. It lives on the main thread. */
abstract class Receiver {
  /** Why a drawable is shown. Rust knows these by their order. */
  enum Event {
    STARTED,
    READY,
    FAILED,
    CLEARED,
  }

  final long id = Receivers.add(this);

  /** What shows the bitmap, while one is shown. */
  PictureDrawable picture;

  /** The main load first. */
  List<Part> parts = Collections.emptyList();

  /** Set while the app has been given the bitmap of an animation. */
  private LiveBitmap live;

  abstract Context context();

  /** The request in Rust's words, after those that describe this kind of target. */
  abstract Plan plan(Part main);

  /** The facts that Rust makes a size from, or null for a target that has none. */
  abstract int[] layout();

  abstract void show(Event event, Drawable drawable);

  /** Undoes whatever keeps this receiver alive. */
  abstract void release();

  /** Whether the app is promised that the bitmap of an animation changes with each frame. */
  boolean needsLiveBitmap() {
    return false;
  }

  /** Shows {@code next}, in place of or over what shows now. */
  void showPicture(Event event, PictureDrawable next, boolean fades) {
    picture = next;
    show(event, next);
  }

  /** Returns true if a view has outgrown the picture that it keeps. */
  boolean bind(RequestManager manager, Part main) {
    if (Loader.application == null) {
      // Only an unattached fragment gives a manager without starting the loader.
      release();
      show(Event.CLEARED, context() == null ? null : main.drawable(Part.PLACEHOLDER, context()));
      return false;
    }
    Receivers.clearCollected();
    Plan plan = plan(main);
    parts = plan.parts;
    return Native.bind(manager.host, id, plan.packedWords(), plan.operands(), layout());
  }

  void clear() {
    Native.clear(id);
  }

  final void showBitmap(Event event, Bitmap bitmap, boolean isAnimated, boolean fades) {
    boolean isLive = needsLiveBitmap() || (live != null && live.firstFrame == bitmap);
    Bitmap shown = forApp(bitmap, isAnimated && isLive);
    Resources resources = context().getResources();
    if (picture != null && picture.getBitmap() == shown) {
      showPicture(event, picture, fades);
    } else if (isAnimated) {
      showPicture(event, new AnimatedPictureDrawable(resources, shown, id), fades);
    } else {
      showPicture(event, new PictureDrawable(resources, shown), fades);
    }
  }

  final void showFrame(Bitmap frame) {
    if (live != null && !Bitmaps.isHardware(frame)) {
      live.show(frame);
    }
    if (live != null && picture != null && picture.getBitmap() == live.bitmap) {
      picture.invalidateSelf();
    } else if (picture instanceof AnimatedPictureDrawable) {
      ((AnimatedPictureDrawable) picture).showFrame(frame);
    }
  }

  /** The request that is being cleared may name a part which the next one does not have. */
  final void showDrawable(Event event, int part, int role) {
    live = null;
    picture = null;
    boolean isKnown = part >= 0 && part < parts.size();
    show(event, isKnown ? parts.get(part).drawable(role, context()) : null);
  }

  final void tellAnimationEnd() {
    if (picture instanceof AnimatedPictureDrawable) {
      ((AnimatedPictureDrawable) picture).tellEnd();
    }
  }

  boolean tellReady(int index, Bitmap bitmap, boolean isAnimated, Origin origin, boolean isFirst) {
    return parts.get(index).tellReady(forApp(bitmap, isAnimated), origin, isFirst);
  }

  boolean tellFailed(int index, LoadException error, boolean isFirst) {
    return parts.get(index).tellFailed(error, isFirst);
  }

  /** The cache's own bitmap, or one that follows the frames. A hardware bitmap cannot. */
  private Bitmap forApp(Bitmap bitmap, boolean followsFrames) {
    if (!followsFrames || Bitmaps.isHardware(bitmap)) {
      live = null;
      return bitmap;
    }
    if (live == null || live.firstFrame != bitmap) {
      live = new LiveBitmap(bitmap);
    }
    return live.bitmap;
  }
}
