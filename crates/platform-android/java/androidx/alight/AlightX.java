package alight;

import android.app.Activity;
import androidx.fragment.app.Fragment;
import androidx.lifecycle.LifecycleOwner;

/**
 * As {@link Alight}, for androidx. Its activities, and views in its fragments, need only that
 * class.
 */
public final class AlightX {
  private AlightX() {}

  /** The manager whose loads pause, resume and end with {@code fragment}. */
  public static RequestManager with(Fragment fragment) {
    Activity activity = fragment.getActivity();
    if (activity == null) {
      return RequestManager.DESTROYED;
    }
    Fragment above = fragment.getParentFragment();
    RequestManager parent = above != null ? with(above) : Alight.with(activity);
    return AndroidxAdapter.observe(fragment, parent, fragment.isVisible());
  }

  /**
   * The manager of any other owner, such as that of a fragment's view. It runs only while the host
   * of {@code parent} does.
   */
  public static RequestManager with(LifecycleOwner owner, RequestManager parent) {
    if (owner instanceof Fragment) {
      return with((Fragment) owner);
    }
    if (owner instanceof Activity) {
      return Alight.with((Activity) owner);
    }
    return AndroidxAdapter.observe(owner, parent, false);
  }
}
