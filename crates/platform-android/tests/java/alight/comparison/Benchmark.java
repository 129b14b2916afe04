package alight.comparison;

import static alight.Screen.await;
import static alight.Screen.pass;
import static alight.comparison.Load.Option.CENTER_CROP;
import static alight.comparison.Load.Option.NO_DISK_CACHE;
import static alight.comparison.Load.Option.NO_MEMORY_CACHE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.robolectric.Shadows.shadowOf;

import alight.Server;
import android.app.Activity;
import android.widget.FrameLayout;
import android.widget.ImageView;
import androidx.fragment.app.FragmentActivity;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;

/** Times both libraries in turn, for {@code bench/glide}. It judges nothing. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 35, manifest = Config.NONE, qualifiers = "w1200dp-h2400dp-mdpi")
public class Benchmark {
  private static final int HITS = 10_000;
  private static final int ROUNDS = 3;

  @Rule public final Server server = new Server();

  @Test
  public void run() throws IOException {
    File[] photos = new File(System.getenv("PHOTOS")).listFiles(f -> f.getName().endsWith(".jpg"));
    assertTrue("the folder needs two .jpg files", photos != null && photos.length >= 2);
    Arrays.sort(photos);
    String[] urls = new String[2];
    for (int index = 0; index < urls.length; index++) {
      urls[index] = server.serve(Files.readAllBytes(photos[index].toPath())).url;
    }
    FragmentActivity activity = Robolectric.buildActivity(FragmentActivity.class).setup().get();
    shadowOf(activity.getSystemService(android.app.ActivityManager.class)).setMemoryClass(256);
    try (GlideLibrary glide = new GlideLibrary(activity.getApplication())) {
      List<Library> both = List.of(glide, new AlightLibrary());
      System.out.println("| | Glide | alight | alight over Glide |\n|---|--:|--:|--:|");
      for (int side : new int[] {256, 1080}) {
        String hit = "A memory hit of " + side + " px for ";
        report(hit + "a URL, microseconds", hits(both, activity, side, urls));
        report(hit + "a file, microseconds", hits(both, activity, side, photos));
      }
      report("A photograph to 256 px, ms of processor time", thumbnails(both, activity, photos));
    }
  }

  /** Each bind replaces one cached picture with another, as in a list. */
  private static double[][] hits(List<Library> both, Activity host, int side, Object[] photos) {
    double[][] micros = new double[2][HITS];
    List<String> events = new ArrayList<>();
    ImageView[] views = {addView(host, side), addView(host, side)};
    for (int hit = -HITS; hit < HITS; hit++) {
      for (int which = 0; which < 2; which++) {
        Load load = new Load(photos[hit & 1], CENTER_CROP);
        load.listener = events::add;
        events.clear();
        long start = System.nanoTime();
        both.get(which).into(host, load, views[which]);
        long nanos = System.nanoTime() - start;
        if (hit >= 0) {
          assertEquals(List.of("ready " + side + "x" + side), events);
          micros[which][hit] = nanos / 1e3;
        }
        await("the picture", () -> !events.isEmpty());
      }
    }
    for (int which = 0; which < 2; which++) {
      both.get(which).clear(host, views[which]);
    }
    return micros;
  }

  /** The mean over the photographs, of all threads, with no cache. The first round warms up. */
  private static double[][] thumbnails(List<Library> both, Activity host, File[] photos) {
    var system = (com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    double[][] millis = new double[2][ROUNDS];
    ImageView view = addView(host, 256);
    for (int round = -1; round < ROUNDS; round++) {
      for (int which = 0; which < 2; which++) {
        long start = system.getProcessCpuTime();
        for (File photo : photos) {
          List<String> events = new ArrayList<>();
          Load load = new Load(photo, NO_DISK_CACHE, NO_MEMORY_CACHE);
          load.listener = events::add;
          both.get(which).into(host, load, view);
          await("the picture", () -> !events.isEmpty());
          assertTrue(photo + " " + events, events.get(0).startsWith("ready"));
          both.get(which).clear(host, view);
        }
        millis[which][Math.max(round, 0)] = (system.getProcessCpuTime() - start) / 1e6 / photos.length;
      }
    }
    return millis;
  }

  private static ImageView addView(Activity host, int side) {
    ImageView view = new ImageView(host);
    host.addContentView(view, new FrameLayout.LayoutParams(side, side));
    pass(20);
    return view;
  }

  /** Prints the medians. */
  private static void report(String name, double[][] samples) {
    Arrays.stream(samples).forEach(Arrays::sort);
    double glide = samples[0][samples[0].length / 2];
    double alight = samples[1][samples[1].length / 2];
    String row = "| %s | %.1f | %.1f | %.2f |%n";
    System.out.printf(Locale.ROOT, row, name, glide, alight, alight / glide);
  }
}
