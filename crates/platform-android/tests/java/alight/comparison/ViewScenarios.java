package alight.comparison;

import static alight.Screen.pass;
import static alight.Screen.pixel;
import static alight.comparison.Load.Option.CENTER_CROP;
import static alight.comparison.Load.Option.CENTER_INSIDE;
import static alight.comparison.Load.Option.CIRCLE_CROP;
import static alight.comparison.Load.Option.FADE;
import static alight.comparison.Load.Option.FADE_KEEPING_OLD;
import static alight.comparison.Load.Option.FADE_OUT_OLD;
import static alight.comparison.Load.Option.FIT_CENTER;
import static alight.comparison.Load.Option.NO_DISK_CACHE;
import static alight.comparison.Load.Option.NO_TRANSFORM;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static android.view.ViewGroup.LayoutParams.WRAP_CONTENT;

import alight.Pictures;
import alight.Server;
import alight.comparison.Load.Option;
import android.graphics.Bitmap;
import android.graphics.drawable.Animatable;
import android.graphics.drawable.BitmapDrawable;
import android.graphics.drawable.ColorDrawable;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Sizes, scale types, resizes and fades. */
final class ViewScenarios {
  private ViewScenarios() {}

  static void addTo(Map<String, Consumer<Stage>> all) {
    for (int[] size : new int[][] {{600, 300}, {40, 20}}) {
      String picture = " of " + size[0] + "x" + size[1];
      for (ImageView.ScaleType type : ImageView.ScaleType.values()) {
        all.put(type + picture, stage -> shape(stage, type, size));
      }
      for (Option option : List.of(CENTER_CROP, FIT_CENTER, CENTER_INSIDE, CIRCLE_CROP)) {
        all.put(
            "the option " + option + picture,
            stage -> shape(stage, ImageView.ScaleType.CENTER, size, option));
      }
      all.put(
          "No transformation in a cropping view" + picture,
          stage -> shape(stage, ImageView.ScaleType.CENTER_CROP, size, NO_TRANSFORM));
    }
    all.put(
        "No transformation in a fitting view, for 600x300",
        stage -> stage.show(stage.load(stage.url(600, 300), NO_TRANSFORM)));
    all.put(
        "`wrap_content` both ways, for 100x50",
        stage -> wrap(stage, stage.load(stage.url(100, 50)), null));
    all.put(
        "`wrap_content` with a 24 px placeholder, for 400x200",
        stage -> {
          Bitmap icon = Bitmap.createBitmap(24, 24, Bitmap.Config.ARGB_8888);
          Drawable placeholder = new BitmapDrawable(stage.view.getResources(), icon);
          stage.view.setImageDrawable(placeholder);
          wrap(stage, stage.load(stage.url(400, 200)), placeholder);
        });
    all.put("A view shrinks over 30 frames", stage -> resize(stage, -3));
    all.put("A view grows over 30 frames", stage -> resize(stage, 3));
    all.put(
        "The app sets a drawable, and the view grows",
        stage -> {
          stage.show(stage.load(stage.url(400, 400)));
          stage.view.setImageDrawable(new ColorDrawable(BLUE));
          stage.resize(200, 200);
          stage.settle();
          stage.look();
        });
    all.put("A cross-fade to a picture with a hole", stage -> fade(stage, FADE));
    all.put("The same with the old drawable kept", stage -> fade(stage, FADE_KEEPING_OLD));
    all.put("The same with the old drawable fading out", stage -> fade(stage, FADE_OUT_OLD));
    all.put(
        "A GIF is started and stopped",
        stage -> {
          stage.show(stage.load(stage.server.serve(Pictures.gif(RED, GREEN)).url));
          Animatable animation = (Animatable) stage.view.getDrawable();
          List<Runnable> steps =
              List.of(
                  () -> {},
                  animation::stop,
                  animation::start,
                  () -> stage.controller.pause().stop(),
                  () -> stage.controller.restart().resume());
          for (Runnable step : steps) {
            step.run();
            stage.note(animation.isRunning() ? "runs" : "rests");
          }
        });
  }

  private static void shape(Stage stage, ImageView.ScaleType type, int[] size, Option... options) {
    stage.view.setScaleType(type);
    stage.show(stage.load(stage.url(size[0], size[1]), options));
    stage.look(50, 5);
  }

  private static void wrap(Stage stage, Load load, Drawable placeholder) {
    stage.resize(WRAP_CONTENT, WRAP_CONTENT);
    load.placeholder = placeholder;
    stage.show(load);
  }

  private static void resize(Stage stage, int step) {
    Server.Route route = stage.server.serve(Pictures.png(400, 400, RED));
    stage.show(stage.load(route.url, CENTER_CROP, NO_DISK_CACHE));
    for (int frame = 1; frame <= 30; frame++) {
      stage.resize(100, 100 + frame * step);
    }
    stage.settle();
    stage.countDownloads(route);
  }

  /** The left half of the picture is red and the right half transparent. */
  private static void fade(Stage stage, Option style) {
    stage.begin(stage.load(stage.server.serve(Pictures.png(100, 100, RED, 0)).url, style));
    stage.awaitEvent();
    for (int millis : new int[] {0, 500, 600}) {
      pass(millis);
      // Glide's fade begins when it is first drawn.
      pixel(stage.view, 0, 0);
      if (millis > 0) {
        stage.look(10, 50);
        stage.look(90, 50);
      }
    }
  }
}
