package alight.gallery;

import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;

import alight.Screen;
import alight.Server;
import android.app.Activity;
import android.content.Intent;
import android.view.View;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;
import org.robolectric.shadows.ShadowChoreographer;

/** The minified app, which has no Rust and no set-up, so that the library must load itself. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 35, manifest = Config.NONE)
public class GalleryAppTest {
  @Rule public final Server server = new Server();

  private void awaitFirstRow(String screen, int colour) throws ClassNotFoundException {
    Class<? extends Activity> type = Class.forName(screen).asSubclass(Activity.class);
    Intent intent = new Intent().putExtra("urls", new String[] {server.serve(colour).url});
    Activity activity = Robolectric.buildActivity(type, intent).setup().get();
    View content = activity.findViewById(android.R.id.content);
    Screen.await(
        "the first row of " + screen,
        () -> {
          Screen.pass(50);
          return content.getWidth() > 0 && Screen.pixel(content, 50, 50) == colour;
        });
  }

  @Test
  public void bothScreensShowADownload() throws ClassNotFoundException {
    ShadowChoreographer.setPaused(true);
    awaitFirstRow("alight.gallery.ViewsActivity", BLUE);
    awaitFirstRow("alight.gallery.ComposeActivity", GREEN);
  }
}
