package alight;

import static alight.Screen.idle;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.Bitmap;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.robolectric.android.controller.ActivityController;

/** Loads that end in a future. */
public class SubmitTest extends Fixture {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  /** The main thread is blocked in each {@code get}. */
  @Test
  public void aBitmapBytesOrAFileArriveWithoutTheMainThread() throws Exception {
    byte[] png = Pictures.png(80, 40, RED);
    Server.Route route = server.serve(png);
    Request request = Alight.with(app).load(route.url);
    Bitmap bitmap = request.clone().size(20, 20).listener(heard).submit().get();
    assertEquals(List.of(20, RED), List.of(bitmap.getWidth(), bitmap.getPixel(0, 0)));
    assertEquals(new Heard.Ready(route.url, bitmap, Origin.REMOTE, true), heard.nextReady());
    assertEquals(80, request.submit().get().getWidth());
    assertArrayEquals(png, request.submitBytes().get());
    File file = folder.newFile();
    assertArrayEquals(png, Files.readAllBytes(request.submitTo(file).get().toPath()));
    assertEquals(1, folder.getRoot().list().length);
  }

  @Test
  public void aFailureIsTheFuturesCauseAndLeavesTheFileAlone() throws IOException {
    File file = Files.write(folder.newFile().toPath(), new byte[3]).toFile();
    Request request = Alight.with(app).load(server.serve(RED).failing(404).url);
    for (Future<?> future : List.of(request.submit(), request.submitTo(file))) {
      Throwable cause = assertThrows(ExecutionException.class, future::get).getCause();
      assertEquals(404, ((LoadException) cause).getStatus());
    }
    assertEquals(3, file.length());
    Future<?> nowhere = Alight.with(app).load(server.serve(RED).url).submitTo(new File(file, "x"));
    assertTrue(assertThrows(ExecutionException.class, nowhere::get).getCause() instanceof IOException);
  }

  @Test
  public void cancellingEndsTheLoadAndTheHostsEndCancels() throws IOException {
    ActivityController<Activity> controller = launch();
    Request request = Alight.with(controller.get()).load(server.serve(RED).held().url);
    List<Future<?>> futures = List.of(request.submit(), request.submitTo(folder.newFile()));
    assertEquals(2, Probe.read("requests"));
    futures.forEach(future -> future.cancel(false));
    assertEquals(0, Probe.read("requests"));
    Future<?> orphan = request.submit();
    idle();
    controller.pause().stop().destroy();
    assertThrows(CancellationException.class, orphan::get);
    assertThrows(CancellationException.class, request.submit()::get);
  }
}
