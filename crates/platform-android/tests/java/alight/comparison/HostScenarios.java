package alight.comparison;

import static alight.Screen.await;
import static android.graphics.Color.RED;

import alight.Server;
import androidx.fragment.app.Fragment;
import androidx.lifecycle.Lifecycle;
import java.util.Map;
import java.util.function.Consumer;

/** Stops, starts, pauses and ends, of activities and fragments. */
final class HostScenarios {
  private HostScenarios() {}

  static void addTo(Map<String, Consumer<Stage>> all) {
    all.put(
        "A stop during the download, and a start",
        stage -> interrupt(stage, stage.activity, () -> stop(stage), () -> start(stage)));
    all.put(
        "A pause during the download, and a resume",
        stage -> {
          Runnable pause = () -> stage.library.pause(stage.activity);
          interrupt(stage, stage.activity, pause, () -> stage.library.resume(stage.activity));
        });
    all.put(
        "A destroy during the download",
        stage -> interrupt(stage, stage.activity, () -> destroy(stage), () -> {}));
    all.put(
        "A fragment stops during the download, and starts",
        stage -> {
          Fragment fragment = addFragment(stage);
          Runnable stop = () -> limit(stage, fragment, Lifecycle.State.CREATED);
          interrupt(stage, fragment, stop, () -> limit(stage, fragment, Lifecycle.State.RESUMED));
        });
    all.put(
        "A fragment's activity stops during the download, and starts",
        stage -> interrupt(stage, addFragment(stage), () -> stop(stage), () -> start(stage)));
    all.put(
        "A fragment with a picture is removed",
        stage -> {
          Fragment fragment = addFragment(stage);
          stage.library.into(fragment, stage.load(stage.url(100, 100)), stage.view);
          stage.settle();
          fragment.getParentFragmentManager().beginTransaction().remove(fragment).commitNow();
          stage.look();
        });
    all.put(
        "A stop and a destroy with the picture on show",
        stage -> {
          stage.show(stage.load(stage.url(100, 100)));
          stop(stage);
          stage.look();
          stage.controller.destroy();
          stage.look();
        });
    all.put(
        "`pauseAll` and a resume",
        stage -> {
          stage.show(stage.load(stage.url(100, 100)));
          stage.library.pauseAll(stage.activity);
          stage.look();
          stage.library.resume(stage.activity);
          stage.settle();
          stage.look();
        });
    all.put(
        "The first load of a stopped activity, and a start",
        stage -> {
          stop(stage);
          stage.show(stage.load(stage.url(100, 100)));
          start(stage);
          stage.settle();
        });
    all.put(
        "A load after the activity is destroyed",
        stage -> {
          destroy(stage);
          try {
            stage.show(stage.load(stage.url(100, 100)));
            stage.look();
          } catch (IllegalArgumentException refused) {
            stage.note("throws");
          }
        });
    all.put("A 404, a stop and a start", stage -> failAndRestart(stage, 404));
    all.put("A 503, a stop and a start", stage -> failAndRestart(stage, 503));
    all.put("No source while paused", stage -> whilePaused(stage, null));
    all.put(
        "A picture in memory while paused",
        stage -> {
          String url = stage.url(100, 100);
          stage.show(stage.load(url));
          stage.library.clear(stage.activity, stage.view);
          whilePaused(stage, url);
        });
  }

  private static void interrupt(Stage stage, Object host, Runnable halt, Runnable goOn) {
    Server.Route route = stage.server.serve(RED).held();
    stage.library.into(host, stage.load(route.url), stage.view);
    await("the download", () -> !route.requests.isEmpty());
    halt.run();
    route.open();
    stage.settle();
    stage.look();
    goOn.run();
    stage.settle();
    stage.look();
  }

  private static void failAndRestart(Stage stage, int status) {
    stage.show(stage.load(stage.server.serve(RED).failing(status).url));
    stop(stage);
    start(stage);
    stage.settle();
  }

  private static void whilePaused(Stage stage, String url) {
    stage.library.pause(stage.activity);
    stage.note("paused");
    stage.show(stage.load(url));
    stage.note("resumed");
    stage.library.resume(stage.activity);
    stage.settle();
  }

  private static Fragment addFragment(Stage stage) {
    Fragment fragment = new Fragment();
    stage.activity.getSupportFragmentManager().beginTransaction().add(fragment, "").commitNow();
    return fragment;
  }

  private static void limit(Stage stage, Fragment fragment, Lifecycle.State state) {
    var fragments = stage.activity.getSupportFragmentManager();
    fragments.beginTransaction().setMaxLifecycle(fragment, state).commitNow();
  }

  private static void stop(Stage stage) {
    stage.controller.pause().stop();
  }

  private static void start(Stage stage) {
    stage.note("started");
    stage.controller.restart().resume();
  }

  private static void destroy(Stage stage) {
    stage.controller.pause().stop().destroy();
  }
}
