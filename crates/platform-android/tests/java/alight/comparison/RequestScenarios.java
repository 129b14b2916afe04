package alight.comparison;

import static alight.Screen.awaitColour;
import static alight.comparison.Load.Option.CENTER_CROP;
import static alight.comparison.Load.Option.CLEAR_ON_DETACH;
import static alight.comparison.Load.Option.ONLY_FROM_CACHE;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;

import alight.Pictures;
import alight.Server;
import android.graphics.drawable.ColorDrawable;
import android.view.ViewGroup;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** Placeholders, failures, thumbnails, clearing and the caches. */
final class RequestScenarios {
  private RequestScenarios() {}

  static void addTo(Map<String, Consumer<Stage>> all) {
    all.put(
        "A placeholder, the picture and a clear",
        stage -> {
          stage.begin(stage.load(stage.url(100, 100)));
          stage.look();
          stage.settle();
          stage.look();
          stage.library.clear(stage.activity, stage.view);
          stage.look();
        });
    all.put("A 404", stage -> fail(stage, missing(stage)));
    all.put("No source", stage -> fail(stage, null));
    all.put("A web page", stage -> fail(stage, stage.server.serve("<html>".getBytes()).url));
    all.put("Only from the cache", stage -> fail(stage, stage.url(9, 9), ONLY_FROM_CACHE));
    all.put(
        "A thumbnail before the picture",
        stage -> {
          Server.Route slow = stage.server.serve(BLUE).held();
          Load thumbnail = stage.load(stage.url(50, 50));
          stage.begin(stage.load(slow.url).with(load -> load.thumbnail = thumbnail));
          stage.awaitEvent();
          stage.look();
          slow.open();
          stage.settle();
          stage.look();
        });
    all.put(
        "An error request",
        stage -> {
          Load standIn = stage.load(stage.url(50, 50));
          stage.begin(stage.load(missing(stage)).with(load -> load.errorRequest = standIn));
          awaitColour(stage.view, RED);
        });
    all.put(
        "An error request of 100x50 in a fitting view",
        stage -> {
          Load standIn = stage.load(stage.url(100, 50));
          stage.begin(stage.load(missing(stage)).with(load -> load.errorRequest = standIn));
          awaitColour(stage.view, RED);
        });
    all.put(
        "A recycled view",
        stage -> {
          Server.Route slow = stage.server.serve(BLUE).held();
          stage.begin(stage.load(slow.url));
          stage.begin(stage.load(stage.url(100, 50)));
          slow.open();
          stage.settle();
          stage.look();
        });
    all.put(
        "The same request again",
        stage -> {
          String url = stage.url(100, 100);
          stage.show(stage.load(url));
          stage.begin(stage.load(url));
          stage.look();
        });
    all.put(
        "A preload, then the load",
        stage -> {
          Server.Route route = stage.server.serve(RED);
          Load preload = stage.load(route.url, CENTER_CROP).with(load -> load.side = 100);
          stage.library.preload(stage.activity, preload);
          stage.settle();
          stage.begin(stage.load(route.url, CENTER_CROP));
          stage.look();
          stage.countDownloads(route);
        });
    all.put(
        "A view that is cleared on detach leaves and returns",
        stage -> {
          stage.show(stage.load(stage.url(100, 100), CLEAR_ON_DETACH));
          ViewGroup parent = (ViewGroup) stage.view.getParent();
          parent.removeView(stage.view);
          stage.look();
          parent.addView(stage.view);
          stage.settle();
          stage.look();
        });
    all.put("A `File`", stage -> stage.show(stage.load(file(stage))));
    all.put("A path as a `String`", stage -> stage.show(stage.load(file(stage).getPath())));
  }

  static String missing(Stage stage) {
    return stage.server.serve(RED).failing(404).url;
  }

  private static void fail(Stage stage, String url, Load.Option... options) {
    Load load = stage.load(url, options);
    load.error = new ColorDrawable(BLUE);
    load.fallback = new ColorDrawable(GREEN);
    stage.show(load);
    stage.look();
  }

  private static File file(Stage stage) {
    try {
      Path file = Files.createTempFile(stage.activity.getFilesDir().toPath(), "", ".png");
      return Files.write(file, Pictures.png(100, 100, RED)).toFile();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
