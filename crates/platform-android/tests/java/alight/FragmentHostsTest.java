package alight;

import static alight.Screen.idle;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.drawable.Drawable;
import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import android.widget.FrameLayout;
import android.widget.ImageView;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.android.controller.ActivityController;

/** Framework fragments as hosts. Nothing is drawn, so it runs on the oldest version too. */
@SuppressWarnings("deprecation")
public class FragmentHostsTest extends Fixture {
  public static class Page extends android.app.Fragment {
    ImageView image;
    Runnable whenDetached = () -> {};

    @Override
    public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle saved) {
      FrameLayout frame = new FrameLayout(getActivity());
      frame.setId(android.R.id.widget_frame);
      image = new ImageView(getActivity());
      frame.addView(image);
      return frame;
    }

    @Override
    public void onDetach() {
      super.onDetach();
      whenDetached.run();
    }
  }

  private ActivityController<Activity> controller;
  private Activity activity;
  private final Page outer = new Page();
  private final Page inner = new Page();
  private final Page sibling = new Page();

  @Before
  public void nest() {
    controller = launch();
    activity = controller.get();
    edit().add(android.R.id.content, outer, "outer").add(android.R.id.content, sibling).commitNow();
    outer
        .getChildFragmentManager()
        .beginTransaction()
        .add(android.R.id.widget_frame, inner)
        .commitNow();
  }

  private android.app.FragmentTransaction edit() {
    return activity.getFragmentManager().beginTransaction();
  }

  /** For the activity, the outer fragment, the inner one and the sibling. */
  private List<Boolean> paused() {
    var managers =
        List.of(
            Alight.with(activity), Alight.with(outer), Alight.with(inner), Alight.with(sibling));
    idle();
    return managers.stream().map(RequestManager::isPaused).toList();
  }

  @Test
  public void aViewFindsItsInnermostFragment() {
    assertSame(Alight.with(inner), Alight.with(inner.image));
    assertSame(Alight.with(outer), Alight.with(outer.image));
    assertSame(Alight.with(outer), Alight.with(outer.getView()));
    assertSame(Alight.with(activity), Alight.with(addView(activity)));
    assertEquals(3, Probe.read("managers"));
  }

  @Test
  public void onlyARecursivePauseReachesDownAndNoneReachesUpOrAcross() {
    assertEquals(List.of(false, false, false, false), paused());
    Alight.with(outer).pause();
    assertEquals(List.of(false, true, false, false), paused());
    Alight.with(outer).pauseRecursive();
    assertEquals(List.of(false, true, true, false), paused());
    Alight.with(activity).pauseAllRecursive();
    assertEquals(List.of(true, true, true, true), paused());
    Alight.with(activity).resumeRecursive();
    assertEquals(List.of(false, false, false, false), paused());
  }

  @Test
  public void aFragmentOnTheBackStackIsPausedWithItsChildren() {
    paused();
    edit().remove(outer).addToBackStack(null).commit();
    assertEquals(List.of(false, true, true, false), paused());
    activity.getFragmentManager().popBackStackImmediate();
    assertEquals(List.of(false, false, false, false), paused());
  }

  @Test
  public void removingAFragmentEndsItsLoadsAndItsChildrens() {
    run(Alight.with(inner).load(server.serve(RED).held().url));
    idle();
    assertEquals(1, Probe.read("requests"));
    edit().remove(outer).commitNow();
    assertEquals(0, Probe.read("requests"));
    assertEquals(1, Probe.read("managers"));
  }

  @Test
  public void aFragmentThatIsLeavingOrNotAttachedGetsCancelledLoads() {
    ImageView view = addView(activity);
    Drawable placeholder = grey();
    Alight.with(new Page()).load("panic:").placeholder(placeholder).into(view);
    assertSame(placeholder, view.getDrawable());
    outer.whenDetached = () -> run(Alight.with(outer).load(server.serve(RED).url));
    inner.whenDetached = () -> run(Alight.with(inner).load(server.serve(RED).url));
    edit().remove(outer).commitNow();
    idle();
    assertEquals(0, Probe.read("fetches") + Probe.read("requests"));
    assertEquals(1, Probe.read("managers"));
  }

  @Test
  public void aRetainedFragmentGetsANewManagerWithItsNewActivity() {
    outer.setRetainInstance(true);
    RequestManager before = Alight.with(outer);
    idle();
    controller.recreate();
    assertSame(outer, controller.get().getFragmentManager().findFragmentByTag("outer"));
    RequestManager after = Alight.with(outer);
    idle();
    assertTrue(before.isPaused());
    assertFalse(after.isPaused());
    assertEquals(2, ActivityHostsTest.lifecycleFragments(controller.get()));
  }
}
