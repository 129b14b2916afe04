package alight;

import android.content.Context;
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

  private final ImageView view;
  private boolean wasLaidOut;
  private int[] reported;

  /** Set while a new layout waits to be reported. */
  private ViewTreeObserver observer;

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
  String[] description() {
    return new String[] {"view", view.getScaleType().name()};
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
  void show(Drawable drawable) {
    view.setImageDrawable(drawable);
  }

  @Override
  void showPicture(PictureDrawable next, boolean fades) {
    if (fades && view.getDrawable() != next) {
      next.fadeIn(new Fade(view, id));
    }
    super.showPicture(next, fades);
  }

  @Override
  void release() {
    view.setTag(TAG, null);
    view.removeOnAttachStateChangeListener(this);
    view.removeOnLayoutChangeListener(this);
    stopObserving();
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

  private void reportLayout() {
    stopObserving();
    int[] before = reported;
    if (!Arrays.equals(before, layout())) {
      Native.setLayout(id, reported);
    }
  }

  private void stopObserving() {
    if (observer != null && observer.isAlive()) {
      observer.removeOnPreDrawListener(this);
    }
    observer = null;
  }
}
