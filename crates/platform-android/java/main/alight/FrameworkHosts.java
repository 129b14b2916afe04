package alight;

import android.app.Activity;
import android.os.Build;
import android.view.View;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.List;

/** Plain activities and framework fragments as hosts. */
@SuppressWarnings("deprecation") // Framework fragments are all that a plain activity has.
final class FrameworkHosts {
  private FrameworkHosts() {}

  static RequestManager of(Activity activity) {
    if (activity.isDestroyed()) {
      return RequestManager.DESTROYED;
    }
    return Attachment.managerOf(
        activity,
        RequestManager.APPLICATION,
        !activity.isFinishing(),
        attachment -> LifecycleFragment.observe(activity.getFragmentManager(), attachment));
  }

  static RequestManager of(android.app.Fragment fragment, RequestManager parent) {
    if (parent == RequestManager.DESTROYED) {
      return parent;
    }
    return Attachment.managerOf(
        fragment,
        parent,
        fragment.isVisible(),
        attachment -> {
          // One that is not added may be inside onDetach, where asking for its children throws.
          if (isAddedThroughout(fragment)) {
            observe(fragment, attachment);
          } else {
            MainThread.post(() -> observe(fragment, attachment));
          }
        });
  }

  static android.app.Fragment fragmentHolding(View view, Activity activity) {
    return Views.innermostHolder(
        view,
        added(activity.getFragmentManager()),
        android.app.Fragment::getView,
        fragment -> added(fragment.getChildFragmentManager()));
  }

  private static void observe(android.app.Fragment fragment, Attachment attachment) {
    if (fragment.getActivity() == null) {
      attachment.destroy();
    } else {
      LifecycleFragment.observe(fragment.getChildFragmentManager(), attachment);
    }
  }

  private static boolean isAddedThroughout(android.app.Fragment fragment) {
    return fragment == null
        || (fragment.isAdded() && isAddedThroughout(fragment.getParentFragment()));
  }

  @SuppressWarnings("unchecked") // The field is a list of fragments in both versions that need it.
  private static List<android.app.Fragment> added(android.app.FragmentManager fragments) {
    if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.O) {
      return fragments.getFragments();
    }
    try {
      Field field = fragments.getClass().getDeclaredField("mAdded");
      field.setAccessible(true);
      List<android.app.Fragment> added = (List<android.app.Fragment>) field.get(fragments);
      return added != null ? added : Collections.emptyList();
    } catch (ReflectiveOperationException changedByVendor) {
      return Collections.emptyList();
    }
  }
}
