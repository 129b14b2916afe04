package alight;

import android.app.Activity;
import android.view.View;
import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;
import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleEventObserver;
import androidx.lifecycle.LifecycleOwner;

/** Observes lifecycle owners directly. {@link Adapter#find} looks it up by name. */
final class AndroidxAdapter implements Adapter {
  @Override
  public RequestManager ofActivity(Activity activity) {
    return activity instanceof LifecycleOwner
        ? observe((LifecycleOwner) activity, RequestManager.APPLICATION, !activity.isFinishing())
        : null;
  }

  @Override
  public RequestManager ofFragmentHolding(View view, Activity activity) {
    if (!(activity instanceof FragmentActivity)) {
      return null;
    }
    Fragment holder =
        Views.innermostHolder(
            view,
            ((FragmentActivity) activity).getSupportFragmentManager().getFragments(),
            Fragment::getView,
            fragment -> fragment.getChildFragmentManager().getFragments());
    return holder == null ? null : AlightX.with(holder);
  }

  static RequestManager observe(LifecycleOwner owner, RequestManager parent, boolean seemsStarted) {
    Lifecycle lifecycle = owner.getLifecycle();
    if (parent == RequestManager.DESTROYED || isDestroyed(lifecycle)) {
      return RequestManager.DESTROYED;
    }
    return Attachment.managerOf(owner, parent, seemsStarted, to -> forward(lifecycle, to));
  }

  private static void forward(Lifecycle lifecycle, Attachment attachment) {
    if (isDestroyed(lifecycle)) {
      attachment.destroy();
      return;
    }
    LifecycleEventObserver observer =
        (owner, event) -> {
          if (event == Lifecycle.Event.ON_START || event == Lifecycle.Event.ON_STOP) {
            attachment.setStarted(event == Lifecycle.Event.ON_START);
          } else if (event == Lifecycle.Event.ON_DESTROY) {
            attachment.destroy();
          }
        };
    lifecycle.addObserver(observer);
  }

  private static boolean isDestroyed(Lifecycle lifecycle) {
    return lifecycle.getCurrentState() == Lifecycle.State.DESTROYED;
  }
}
