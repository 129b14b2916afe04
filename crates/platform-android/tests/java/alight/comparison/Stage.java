package alight.comparison;

import static alight.Screen.await;
import static alight.Screen.pass;
import static alight.Screen.pixel;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GRAY;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;

import alight.Pictures;
import alight.Server;
import android.graphics.Color;
import android.graphics.drawable.ColorDrawable;
import android.widget.FrameLayout;
import android.widget.ImageView;
import androidx.fragment.app.FragmentActivity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.robolectric.Robolectric;
import org.robolectric.android.controller.ActivityController;

/** A new activity with one view, on which a scenario plays with one library and leaves a trace. */
final class Stage {
  final Library library;
  final Server server;
  final ActivityController<FragmentActivity> controller =
      Robolectric.buildActivity(FragmentActivity.class).setup();
  final FragmentActivity activity = controller.get();
  final ImageView view = new ImageView(activity);
  private final List<String> trace = new ArrayList<>();

  Stage(Library library, Server server) {
    this.library = library;
    this.server = server;
    activity.addContentView(view, new FrameLayout.LayoutParams(100, 100));
    pass(20);
  }

  String trace() {
    return String.join(", ", trace);
  }

  void note(String event) {
    trace.add(event);
  }

  /** A load whose listener writes to the trace, with a grey placeholder. */
  Load load(Object source, Load.Option... options) {
    Load load = new Load(source, options);
    load.listener = this::note;
    load.placeholder = new ColorDrawable(GRAY);
    return load;
  }

  /** The URL of a red picture. */
  String url(int width, int height) {
    return server.serve(Pictures.png(width, height, RED)).url;
  }

  void begin(Load load) {
    library.into(activity, load, view);
  }

  /** Loads, and waits for all that follows. */
  void show(Load load) {
    begin(load);
    settle();
  }

  void resize(int width, int height) {
    view.setLayoutParams(new FrameLayout.LayoutParams(width, height));
    pass(16);
  }

  void awaitEvent() {
    int before = trace.size();
    await("a listener", () -> trace.size() > before);
  }

  /** Lets timers run out and workers finish. A load that follows flushes out their last words. */
  void settle() {
    pass(200);
    await("the workers", () -> !library.isBusy());
    List<String> marker = new ArrayList<>();
    Load last = new Load(Pictures.png(1, 1, RED)).with(load -> load.listener = marker::add);
    var other = Robolectric.buildActivity(FragmentActivity.class).setup();
    library.preload(other.get(), last.with(load -> load.side = 1));
    await("the marker", () -> !marker.isEmpty() && !library.isBusy());
    other.pause().stop().destroy();
  }

  /** Notes the colour in the middle of the view. */
  void look() {
    look(view.getWidth() / 2, view.getHeight() / 2);
  }

  void look(int x, int y) {
    int colour = pixel(view, x, y);
    Map<Integer, String> names =
        Map.of(0, "nothing", RED, "red", GREEN, "green", BLUE, "blue", GRAY, "grey");
    String blend = Color.alpha(colour) == 255 ? "a blend" : "a faint colour";
    note("shows " + names.getOrDefault(colour, blend));
  }

  void countDownloads(Server.Route route) {
    note("downloads: " + route.requests.size());
  }
}
