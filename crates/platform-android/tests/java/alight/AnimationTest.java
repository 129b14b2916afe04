package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static alight.Screen.colour;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.Bitmap;
import android.graphics.drawable.Animatable2;
import android.graphics.drawable.Drawable;
import android.view.View;
import android.widget.ImageView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.Before;
import org.junit.Test;
import org.robolectric.android.controller.ActivityController;

/** Animations play only while they can be seen. */
public class AnimationTest extends Fixture {
  private static final byte[] FILM = Pictures.gif(RED, GREEN, BLUE);

  private ActivityController<Activity> controller;
  private ImageView view;

  /** Plays throughout, and so measures time in frames. */
  private ImageView metronome;

  @Before
  public void show() {
    controller = launch();
    view = addView(controller.get());
    metronome = addView(launch().get());
    Alight.with(app).load(FILM).into(metronome);
  }

  private static void assertPlays(ImageView playing) {
    Set<Integer> seen = new HashSet<>();
    await(
        "every frame",
        () -> seen.add(colour(playing)) && seen.containsAll(Set.of(RED, GREEN, BLUE)));
  }

  private void assertRests() {
    // A frame that was already on its way may still come.
    assertPlays(metronome);
    int frame = colour(view);
    for (int colour : new int[] {RED, GREEN, BLUE, RED, GREEN, BLUE}) {
      awaitColour(metronome, colour);
      assertEquals(frame, colour(view));
    }
  }

  private void assertHalts(Runnable hide, Runnable reveal) {
    Alight.with(view).load(FILM).into(view);
    assertPlays(view);
    hide.run();
    assertRests();
    reveal.run();
    assertPlays(view);
  }

  @Test
  public void itHaltsWhileTheActivityIsStopped() {
    assertHalts(() -> controller.pause().stop(), () -> controller.restart().resume());
  }

  @Test
  public void itHaltsWhileTheViewIsInvisible() {
    assertHalts(() -> view.setVisibility(View.INVISIBLE), () -> view.setVisibility(View.VISIBLE));
  }

  @Test
  public void itHaltsWhileTheViewIsDetached() {
    assertHalts(
        () -> remove(view), () -> controller.get().addContentView(view, view.getLayoutParams()));
  }

  @Test
  public void onePlayEndsOnTheLastFrameAndAStillKeepsTheFirst() {
    Alight.with(view).load(FILM).plays(1).into(view);
    awaitColour(view, BLUE);
    assertRests();
    Alight.with(view).load(FILM).animate(false).into(view);
    awaitColour(view, RED);
    assertRests();
  }

  @Test
  public void twoViewsOfOneAnimationHaveAPlayheadEach() {
    String url = server.serve(FILM).url;
    Alight.with(view).load(url).plays(1).into(view);
    awaitColour(view, BLUE);
    Alight.with(app).load(url).into(metronome);
    assertRests();
    assertEquals(BLUE, colour(view));
  }

  @Test
  public void theAppCanStopAndStartIt() {
    assertHalts(
        () -> {
          assertTrue(animation().isRunning());
          animation().stop();
          assertFalse(animation().isRunning());
        },
        () -> animation().start());
  }

  @Test
  public void oneThatHasEndedSaysSoAndStartsAgainUnheard() {
    List<String> events = new ArrayList<>();
    Alight.with(view).load(FILM).plays(1).placeholder(grey()).listener(heard).into(view);
    heard.nextReady();
    Animatable2 animation = animation();
    animation.registerAnimationCallback(
        new Animatable2.AnimationCallback() {
          @Override
          public void onAnimationStart(Drawable drawable) {
            events.add("start");
          }

          @Override
          public void onAnimationEnd(Drawable drawable) {
            events.add("end");
          }
        });
    await("the end", () -> !animation.isRunning());
    events.clear();
    animation.start();
    await("the second end", () -> events.size() == 2);
    assertEquals(List.of("start", "end"), events);
    assertEquals(List.of(BLUE, animation), List.of(colour(view), view.getDrawable()));
    assertTrue(heard.ready.isEmpty());
  }

  @Test
  public void aListenersBitmapFollowsTheFrames() {
    Bitmap bitmap = run(Alight.with(app).load(FILM)).nextReady().bitmap();
    for (int colour : new int[] {GREEN, BLUE, RED}) {
      await("a frame", () -> bitmap.getPixel(0, 0) == colour);
    }
  }

  @Test
  public void aDrawableThatWasClearedKeepsItsLastFrame() {
    Alight.with(view).load(FILM).into(view);
    awaitColour(view, GREEN);
    Drawable kept = view.getDrawable();
    Alight.with(view).clear(view);
    assertPlays(metronome);
    view.setImageDrawable(kept);
    assertEquals(GREEN, colour(view));
  }

  private Animatable2 animation() {
    return (Animatable2) view.getDrawable();
  }
}
