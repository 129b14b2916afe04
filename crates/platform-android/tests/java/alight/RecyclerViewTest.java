package alight;

import static alight.Screen.await;
import static alight.Screen.colour;
import static alight.Screen.pass;
import static android.graphics.Color.GRAY;
import static android.view.ViewGroup.LayoutParams.MATCH_PARENT;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import android.app.Activity;
import android.graphics.Color;
import android.view.View;
import android.view.ViewGroup;
import android.widget.FrameLayout;
import android.widget.ImageView;
import androidx.recyclerview.widget.LinearLayoutManager;
import androidx.recyclerview.widget.RecyclerView;
import java.util.ArrayList;
import java.util.List;
import org.junit.Before;
import org.junit.Test;

/** A list of sixty rows, of which five are visible. */
public class RecyclerViewTest extends Fixture {
  private static final int ROW = 40;

  private final List<Server.Route> routes = new ArrayList<>();
  private RecyclerView list;

  private static int colourOfRow(int row) {
    return Color.rgb(4 * row, 255 - 4 * row, 0);
  }

  private Request request(int row) {
    return Alight.with(list).load(routes.get(row).url).placeholder(grey()).centerCrop();
  }

  @Before
  public void show() {
    for (int row = 0; row < 60; row++) {
      routes.add(server.serve(colourOfRow(row)));
    }
    Activity activity = launch().get();
    list = new RecyclerView(activity);
    list.setLayoutManager(new LinearLayoutManager(activity));
    list.setAdapter(
        new RecyclerView.Adapter<RecyclerView.ViewHolder>() {
          @Override
          public RecyclerView.ViewHolder onCreateViewHolder(ViewGroup parent, int type) {
            ImageView view = new ImageView(activity);
            view.setLayoutParams(new RecyclerView.LayoutParams(MATCH_PARENT, ROW));
            return new RecyclerView.ViewHolder(view) {};
          }

          @Override
          public void onBindViewHolder(RecyclerView.ViewHolder holder, int row) {
            request(row).into((ImageView) holder.itemView);
          }

          @Override
          public int getItemCount() {
            return routes.size();
          }
        });
    activity.addContentView(list, new FrameLayout.LayoutParams(100, 5 * ROW));
    pass(20);
  }

  /** Fails on a row that shows another's picture. Returns whether every row shows its own. */
  private boolean checkRows() {
    boolean areLoaded = true;
    for (int index = 0; index < list.getChildCount(); index++) {
      View row = list.getChildAt(index);
      int own = colourOfRow(list.getChildAdapterPosition(row));
      assertTrue(colour(row) == own || colour(row) == GRAY);
      areLoaded &= colour(row) == own;
    }
    return areLoaded;
  }

  @Test
  public void aFastScrollShowsNoWrongRow() {
    for (int step = 0; step < 36; step++) {
      list.scrollBy(0, (step < 18 ? 3 : -3) * ROW);
      pass(16);
      checkRows();
      if (step % 3 == 2) {
        await("the rows", this::checkRows);
      }
    }
  }

  @Test
  public void preloadedRowsShowAtOnceAndATurnCancelsTheRest() {
    list.addOnScrollListener(new RecyclerViewPreloader(4, row -> request(row).size(100, ROW)));
    list.scrollBy(0, ROW);
    await("the preloads", () -> !routes.get(9).requests.isEmpty() && Probe.read("jobs") == 0);
    assertTrue(routes.get(10).requests.isEmpty());
    routes.subList(10, 14).forEach(Server.Route::held);
    list.scrollBy(0, 4 * ROW);
    pass(20);
    assertTrue(checkRows());
    assertEquals(4, Probe.read("jobs"));
    list.scrollBy(0, -ROW);
    awaitFigure("jobs", 0);
  }
}
