package alight;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;
import android.util.DisplayMetrics;
import android.view.View;
import android.view.ViewGroup;
import android.view.ViewTreeObserver;
import android.widget.ImageView;
import java.util.Arrays;

/** Receives for an {@link ImageView}, which holds it in a tag, and reports the view's changes. */
final class ViewReceiver extends Receiver
    implements View.OnAttachStateChangeListener,
        View.OnLayoutChangeListener,
        ViewTreeObserver.OnPreDrawListener {
  /** A tag's key must look like a resource id. Neither apps nor the system use this package id. */
  private static final int TAG = 0x5a11_6470;

  /** How long a view that has grown must keep its size before a larger picture is loaded. */
  private static final long SETTLE_MILLIS = 100;

  private final ImageView view;
  private final Runnable settle = this::followGrowth;
  private boolean wasLaidOut;
  private int[] reported;

  /** Set while a new layout waits to be reported. */
  private ViewTreeObserver observer;

  /** What the view had after it was last given a drawable here. */
  private Drawable shown;

  /** Whether the request is loading, or has loaded, for a size that the view has grown to. */
  private boolean hasGrown;

  private boolean isBinding;

  /**
   * Shows the placeholder for the end of the earlier request, unless the new one shows something
   * within its bind. One picture then replaces another of its size without a new layout.
   */
  private Runnable heldBack;

  private ViewReceiver(ImageView view) {
    this.view = view;
  }

  static ViewReceiver find(ImageView view) {
    return (ViewReceiver) view.getTag(TAG);
  }

  static ViewReceiver of(ImageView view) {
    ViewReceiver receiver = find(view);
    if (receiver == null) {
      receiver = new ViewReceiver(view);
      view.setTag(TAG, receiver);
      view.addOnAttachStateChangeListener(receiver);
      view.addOnLayoutChangeListener(receiver);
    }
    return receiver;
  }

  @Override
  Context context() {
    return view.getContext();
  }

  @Override
  Plan plan(Part main) {
    boolean refusesHardware = main.mayUseHardware() && drawsInSoftware();
    return new Plan(main, context(), refusesHardware, "view", view.getScaleType().name());
  }

  @Override
  boolean bind(RequestManager manager, Part main) {
    hasGrown = false;
    boolean wasBinding = isBinding;
    boolean isOutgrown;
    isBinding = true;
    try {
      isOutgrown = super.bind(manager, main);
    } finally {
      isBinding = wasBinding;
    }
    if (heldBack != null && !isBinding) {
      heldBack.run();
      heldBack = null;
    }
    if (isOutgrown) {
      MainThread.postpone(settle, SETTLE_MILLIS);
    }
    return isOutgrown;
  }

  @Override
  void clear() {
    hasGrown = false;
    super.clear();
  }

  @Override
  int[] layout() {
    ViewGroup.LayoutParams parameters = view.getLayoutParams();
    DisplayMetrics screen = view.getResources().getDisplayMetrics();
    reported =
        new int[] {
          parameters == null ? 0 : parameters.width,
          view.getWidth(),
          view.getPaddingLeft() + view.getPaddingRight(),
          parameters == null ? 0 : parameters.height,
          view.getHeight(),
          view.getPaddingTop() + view.getPaddingBottom(),
          wasLaidOut || view.isLaidOut() ? 1 : 0,
          Math.max(screen.widthPixels, screen.heightPixels),
        };
    return reported;
  }

  @Override
  void show(Event event, Drawable drawable) {
    heldBack = null;
    if (isBinding && event == Event.CLEARED) {
      Drawable earlier = view.getDrawable();
      // A listener may set a drawable of its own meanwhile.
      heldBack =
          () -> {
            if (view.getDrawable() == earlier) {
              set(drawable);
            }
          };
    } else if (!isTakenOver()) {
      set(drawable);
    }
  }

  private void set(Drawable drawable) {
    view.setImageDrawable(drawable);
    shown = view.getDrawable();
  }

  @Override
  boolean tellReady(int index, Bitmap bitmap, boolean isAnimated, Origin origin, boolean isFirst) {
    return !isTakenOver() && super.tellReady(index, bitmap, isAnimated, origin, isFirst);
  }

  /** The app did not ask for the larger picture, and the view still has the smaller one. */
  @Override
  boolean tellFailed(int index, LoadException error, boolean isFirst) {
    return !(hasGrown && picture != null) && super.tellFailed(index, error, isFirst);
  }

  @Override
  void showPicture(Event event, PictureDrawable next, boolean fades) {
    if (fades && view.getDrawable() != next) {
      next.fadeIn(new Fade(view, id, parts.get(0).keepsOldDrawable));
    }
    super.showPicture(event, next, fades);
  }

  @Override
  void release() {
    view.setTag(TAG, null);
    view.removeOnAttachStateChangeListener(this);
    view.removeOnLayoutChangeListener(this);
    stopObserving();
    MainThread.cancel(settle);
  }

  /** A picture set during layout would lose its own request for one, so this waits for the draw. */
  @Override
  public void onLayoutChange(
      View changed, int left, int top, int right, int bottom, int l, int t, int r, int b) {
    wasLaidOut = true;
    if (!view.isAttachedToWindow()) {
      reportLayout();
    } else if (observer == null) {
      observer = view.getViewTreeObserver();
      observer.addOnPreDrawListener(this);
    }
  }

  @Override
  public boolean onPreDraw() {
    reportLayout();
    return true;
  }

  @Override
  public void onViewAttachedToWindow(View attached) {
    Native.setAttached(id, true);
  }

  @Override
  public void onViewDetachedFromWindow(View detached) {
    Native.setAttached(id, false);
    if (observer != null) {
      reportLayout();
    }
  }

  private boolean drawsInSoftware() {
    return view.getLayerType() == View.LAYER_TYPE_SOFTWARE
        || (view.isAttachedToWindow() && !view.isHardwareAccelerated());
  }

  private void reportLayout() {
    stopObserving();
    int[] before = reported;
    if (!Arrays.equals(before, layout()) && Native.setLayout(id, reported, false)) {
      MainThread.postpone(settle, SETTLE_MILLIS);
    }
  }

  /** Rust looks again whether the view is larger, since it may have shrunk or been bound anew. */
  private void followGrowth() {
    if (view.getDrawable() == shown && Native.setLayout(id, layout(), false)) {
      hasGrown = true;
      Native.setLayout(id, reported, true);
    }
  }

  /** Whether the app has set a drawable of its own, which a resize must leave there. */
  private boolean isTakenOver() {
    return hasGrown && view.getDrawable() != shown;
  }

  private void stopObserving() {
    if (observer != null && observer.isAlive()) {
      observer.removeOnPreDrawListener(this);
    }
    observer = null;
  }
}
