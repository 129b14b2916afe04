package alight;

import static alight.Screen.awaitColour;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import android.widget.FrameLayout;
import android.widget.ImageView;
import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentActivity;
import androidx.fragment.app.FragmentTransaction;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.Robolectric;
import org.robolectric.android.controller.ActivityController;

/** Lifecycle owners as hosts, with the real androidx. */
public class AndroidxHostsTest extends Fixture {
  public static class Pane extends Fragment {
    @Override
    public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle saved) {
      View pane = new FrameLayout(requireContext());
      pane.setId(android.R.id.custom);
      return pane;
    }
  }

  private ActivityController<FragmentActivity> controller;
  private final Pane outer = new Pane();
  private final Pane inner = new Pane();

  @Before
  public void nest() {
    controller = Robolectric.buildActivity(FragmentActivity.class).setup();
    edit().add(android.R.id.content, outer).commitNow();
    outer.getChildFragmentManager().beginTransaction().add(android.R.id.custom, inner).commitNow();
  }

  private FragmentTransaction edit() {
    return controller.get().getSupportFragmentManager().beginTransaction();
  }

  @Test
  public void anActivityIsObservedWithoutAFragment() {
    ImageView view = addView(controller.get());
    RequestManager manager = Alight.with(controller.get());
    controller.pause().stop();
    assertTrue(manager.isPaused());
    manager.load(server.serve(RED).url).into(view);
    controller.restart().resume();
    awaitColour(view, RED);
    assertEquals(0, ActivityHostsTest.lifecycleFragments(controller.get()));
    controller.pause().stop().destroy();
    assertTrue(Alight.with(controller.get()).isPaused());
    assertEquals(0, Probe.read("managers"));
  }

  @Test
  public void aViewFindsItsFragmentAndFragmentsFormATree() {
    assertSame(AlightX.with(inner), Alight.with(inner.requireView()));
    assertSame(AlightX.with(outer), Alight.with(outer.requireView()));
    assertFalse(AlightX.with(inner).isPaused());
    AlightX.with(outer).pauseRecursive();
    assertTrue(AlightX.with(inner).isPaused());
    assertFalse(Alight.with(controller.get()).isPaused());
    edit().remove(outer).commitNow();
    assertTrue(AlightX.with(outer).isPaused());
    assertEquals(1, Probe.read("managers"));
  }

  @Test
  @SuppressWarnings("deprecation")
  public void aRetainedFragmentGetsANewManagerWithItsNewActivity() {
    outer.setRetainInstance(true);
    RequestManager before = AlightX.with(outer);
    controller.recreate();
    assertSame(controller.get(), outer.getActivity());
    assertTrue(before.isPaused());
    run(AlightX.with(outer).load(server.serve(RED).url)).nextReady();
  }

  @Test
  public void theOwnerOfAFragmentsViewEndsWithThatView() {
    RequestManager manager = AlightX.with(outer.getViewLifecycleOwner(), AlightX.with(outer));
    run(manager.load(server.serve(RED).url)).nextReady();
    edit().detach(outer).commitNow();
    assertEquals(0, Probe.read("requests"));
    assertEquals(2, Probe.read("managers"));
  }
}
