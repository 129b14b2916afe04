package alight;

import android.content.Context;
import java.util.HashMap;
import java.util.Map;

/**
 * The view-less fragment that hears its owner's events. Public only so that Android can restore it.
 */
@SuppressWarnings("deprecation") // Framework fragments are all that a plain activity has.
public final class LifecycleFragment extends android.app.Fragment {
  private static final String TAG = "alight.lifecycle";

  /** Those committed in this turn of the main loop, which their manager cannot find yet. */
  private static final Map<android.app.FragmentManager, LifecycleFragment> PENDING =
      new HashMap<>();

  /** Null in one that was restored, until its owner is asked for a manager. */
  private Attachment attachment;

  private boolean isStarted;

  /** For Android alone. */
  public LifecycleFragment() {}

  static void observe(android.app.FragmentManager fragments, Attachment attachment) {
    if (fragments.isDestroyed()) {
      attachment.destroy();
      return;
    }
    LifecycleFragment fragment = PENDING.get(fragments);
    if (fragment == null) {
      fragment = (LifecycleFragment) fragments.findFragmentByTag(TAG);
    }
    if (fragment == null) {
      fragment = new LifecycleFragment();
      PENDING.put(fragments, fragment);
      fragments.beginTransaction().add(fragment, TAG).commitAllowingStateLoss();
      MainThread.post(() -> settle(fragments));
    }
    fragment.attachment = attachment;
    if (fragment.isStarted) {
      attachment.setStarted(true);
    }
  }

  /** A commit is dropped without a word if the owner ends first. */
  private static void settle(android.app.FragmentManager fragments) {
    LifecycleFragment fragment = PENDING.remove(fragments);
    if (fragments.isDestroyed()) {
      fragment.end();
    }
  }

  @Override
  public void onAttach(Context context) {
    super.onAttach(context);
    // An owner that loads before super.onCreate commits a new one before this one is restored.
    LifecycleFragment pending = PENDING.get(getFragmentManager());
    if (pending != null && pending != this) {
      getFragmentManager().beginTransaction().remove(this).commitAllowingStateLoss();
    }
  }

  @Override
  public void onStart() {
    super.onStart();
    setStarted(true);
  }

  @Override
  public void onStop() {
    super.onStop();
    setStarted(false);
  }

  /** Unlike onDestroy, this also comes when a retained parent loses its activity. */
  @Override
  public void onDetach() {
    super.onDetach();
    end();
  }

  private void setStarted(boolean started) {
    isStarted = started;
    if (attachment != null) {
      attachment.setStarted(started);
    }
  }

  private void end() {
    Attachment ended = attachment;
    attachment = null;
    if (ended != null) {
      ended.destroy();
    }
  }
}
