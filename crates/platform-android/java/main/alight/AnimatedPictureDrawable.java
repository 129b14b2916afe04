package alight;

import android.content.res.ColorStateList;
import android.content.res.Resources;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.PixelFormat;
import android.graphics.PorterDuff;
import android.graphics.drawable.Animatable2;
import android.graphics.drawable.BitmapDrawable;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A picture that moves. Rust keeps the time, and its workers make the frames. */
final class AnimatedPictureDrawable extends PictureDrawable implements Animatable2 {
  private final long receiver;
  private final Resources resources;
  private final List<AnimationCallback> callbacks = new CopyOnWriteArrayList<>();
  private ColorStateList tint;
  private PorterDuff.Mode tintMode = PorterDuff.Mode.SRC_IN;

  /** Drawn in place of the bitmap, which cannot be changed before API 31. Null at first. */
  private BitmapDrawable frame;

  AnimatedPictureDrawable(Resources resources, Bitmap first, long receiver) {
    super(resources, first);
    this.receiver = receiver;
    this.resources = resources;
  }

  /** Rust frees each frame once the next is shown, so the app must never get hold of one. */
  void showFrame(Bitmap next) {
    frame = new BitmapDrawable(resources, next);
    applyTint();
    invalidateSelf();
  }

  void tellEnd() {
    for (AnimationCallback callback : callbacks) {
      callback.onAnimationEnd(this);
    }
  }

  @Override
  void drawPicture(Canvas canvas) {
    if (frame == null) {
      super.drawPicture(canvas);
      return;
    }
    frame.getPaint().set(getPaint());
    frame.setState(getState());
    frame.setBounds(getBounds());
    frame.draw(canvas);
  }

  /** A later frame may have holes where the first has none. */
  @Override
  @SuppressWarnings("deprecation") // ImageView still asks.
  public int getOpacity() {
    return PixelFormat.TRANSLUCENT;
  }

  @Override
  public void setTintList(ColorStateList next) {
    super.setTintList(next);
    tint = next;
    applyTint();
  }

  @Override
  public void setTintMode(PorterDuff.Mode next) {
    super.setTintMode(next);
    tintMode = next;
    applyTint();
  }

  /** Rust halts an animation that is not seen. */
  @Override
  public boolean setVisible(boolean visible, boolean restart) {
    if (isCurrent()) {
      Native.setShown(receiver, visible);
    }
    return super.setVisible(visible, restart);
  }

  @Override
  public void start() {
    MainThread.run(() -> setPlaying(true));
  }

  @Override
  public void stop() {
    MainThread.run(() -> setPlaying(false));
  }

  @Override
  public boolean isRunning() {
    return isCurrent() && Native.isPlaying(receiver);
  }

  @Override
  public void registerAnimationCallback(AnimationCallback callback) {
    if (!callbacks.contains(callback)) {
      callbacks.add(callback);
    }
  }

  @Override
  public boolean unregisterAnimationCallback(AnimationCallback callback) {
    return callbacks.remove(callback);
  }

  @Override
  public void clearAnimationCallbacks() {
    callbacks.clear();
  }

  /** Whether this is what its receiver shows now. The app may keep earlier pictures. */
  private boolean isCurrent() {
    Receiver owner = MainThread.isCurrent() ? Receivers.get(receiver) : null;
    return owner != null && owner.picture == this;
  }

  private void setPlaying(boolean isPlaying) {
    if (!isCurrent()) {
      return;
    }
    boolean wasRunning = isRunning();
    Native.setPlaying(receiver, isPlaying);
    if (wasRunning && !isPlaying) {
      tellEnd();
    } else if (!wasRunning && isRunning()) {
      for (AnimationCallback callback : callbacks) {
        callback.onAnimationStart(this);
      }
    }
  }

  private void applyTint() {
    if (frame != null && tint != null) {
      frame.setTintList(tint);
      frame.setTintMode(tintMode);
    }
  }
}
