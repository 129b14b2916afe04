package alight;

import android.app.Activity;
import android.content.Context;
import android.content.ContextWrapper;
import android.view.View;
import java.util.Objects;

/**
 * Finds the {@link RequestManager} of an activity, a fragment, a view or a context.
 *
 * <pre>
 * Alight.with(activity).load(url).placeholder(R.drawable.grey).centerCrop().into(imageView);
 * </pre>
 *
 * <p>An app with a Rust library of its own loads that first. Every method may be called on any
 * thread. On a host that is destroyed, or not yet attached, loads end as cancelled.
 */
@SuppressWarnings("deprecation") // Framework fragments are all that a plain activity has.
public final class Alight {
  /** Null in an app without androidx. */
  private static final Adapter ADAPTER = Adapter.find();

  private Alight() {}

  /**
   * Sets the loader up. Later changes to {@code settings} have no effect.
   *
   * @throws IllegalStateException if a manager has been asked for already
   */
  public static void configure(Settings settings) {
    Loader.configure(settings);
  }

  /** The manager whose loads pause, resume and end with {@code activity}. */
  public static RequestManager with(Activity activity) {
    Loader.start(activity);
    RequestManager observed = ADAPTER == null ? null : ADAPTER.ofActivity(activity);
    return observed != null ? observed : FrameworkHosts.of(activity);
  }

  /** The manager of a framework fragment. For one of androidx, see {@code AlightX}. */
  public static RequestManager with(android.app.Fragment fragment) {
    if (fragment.getActivity() == null) {
      return RequestManager.DESTROYED;
    }
    android.app.Fragment parent = fragment.getParentFragment();
    return FrameworkHosts.of(
        fragment, parent != null ? with(parent) : with(fragment.getActivity()));
  }

  /**
   * The manager of the innermost fragment that holds {@code view}, else that of its context. Off
   * the main thread fragments cannot be searched, so it is always that of its context.
   */
  public static RequestManager with(View view) {
    Activity activity = activityOf(view.getContext());
    if (activity == null || !MainThread.isCurrent()) {
      return with(view.getContext());
    }
    RequestManager observed = ADAPTER == null ? null : ADAPTER.ofFragmentHolding(view, activity);
    if (observed != null) {
      return observed;
    }
    android.app.Fragment fragment = FrameworkHosts.fragmentHolding(view, activity);
    return fragment != null ? with(fragment) : with(activity);
  }

  /** The manager of the activity that {@code context} is or wraps, else one that never stops. */
  public static RequestManager with(Context context) {
    Activity activity = activityOf(context);
    if (activity != null) {
      return with(activity);
    }
    Loader.start(context);
    return RequestManager.APPLICATION;
  }

  /** Gives back all memory that is not in use. The system's own requests are heard without this. */
  public static void clearMemory(Context context) {
    Loader.start(context);
    Native.clearMemory();
  }

  /** Empties the disk cache, in the background. Later loads do not see what was in it. */
  public static void clearDiskCache(Context context) {
    Loader.start(context);
    Native.clearDiskCache();
  }

  /**
   * Forgets {@code source}, which is anything that {@code load} takes, at every size and in every
   * cache. It holds for loads from now on. Pictures on show stay until they are asked for again.
   */
  public static void invalidate(Context context, Object source) {
    Loader.start(context);
    Plan plan = new Plan(source, context);
    Native.invalidate(plan.words(), plan.operands());
  }

  /** As {@link #invalidate}, for loads that were given this {@link Request#cacheKey}. */
  public static void invalidateCacheKey(Context context, String key) {
    Loader.start(context);
    Native.invalidateCacheKey(Objects.requireNonNull(key));
  }

  private static Activity activityOf(Context context) {
    while (context instanceof ContextWrapper && !(context instanceof Activity)) {
      context = ((ContextWrapper) context).getBaseContext();
    }
    return context instanceof Activity ? (Activity) context : null;
  }
}
