package alight.example;

import static alight.Screen.await;
import static alight.Screen.colour;
import static alight.Screen.pass;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;

import alight.Server;
import android.app.Activity;
import android.content.Intent;
import android.view.ViewGroup;
import android.widget.ListView;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;

/** The example app with its own library, and so the process-wide loader. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 35, manifest = Config.NONE)
public class ExampleAppTest {
  @Rule public final Server server = new Server();

  private static void awaitRow(ListView list, int position, int colour) {
    await(
        "row " + position,
        () -> {
          pass(50);
          return colour(list.getChildAt(position - list.getFirstVisiblePosition())) == colour;
        });
  }

  @Test
  public void itShowsDownloadsAndItsOwnFetchersPicturesInRecycledRows() {
    Intent intent = new Intent().putExtra("urls", new String[] {server.serve(BLUE).url});
    Activity gallery = Robolectric.buildActivity(GalleryActivity.class, intent).setup().get();
    ListView list = (ListView) gallery.<ViewGroup>findViewById(android.R.id.content).getChildAt(0);
    awaitRow(list, 0, BLUE);
    awaitRow(list, 1, RED);
    list.setSelection(25);
    pass(50);
    awaitRow(list, 25, GREEN);
  }
}
