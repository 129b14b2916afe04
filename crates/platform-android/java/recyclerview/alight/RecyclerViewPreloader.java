package alight;

import android.view.View;
import androidx.recyclerview.widget.RecyclerView;
import java.util.function.IntFunction;

/**
 * A {@link ListPreloader} for a {@code RecyclerView} with any layout manager.
 *
 * <pre>
 * list.addOnScrollListener(new RecyclerViewPreloader(6, row -&gt;
 *     Alight.with(this).load(urls.get(row)).size(width, height).centerCrop()));
 * </pre>
 */
public final class RecyclerViewPreloader extends RecyclerView.OnScrollListener {
  private final ListPreloader preloader;

  /** The arguments are those of {@link ListPreloader#ListPreloader}. */
  public RecyclerViewPreloader(int ahead, IntFunction<Request> requestOfRow) {
    preloader = new ListPreloader(ahead, requestOfRow);
  }

  /** Cancels the preloads and starts afresh, as when the list's content changes. */
  public void reset() {
    preloader.reset();
  }

  @Override
  public void onScrolled(RecyclerView list, int right, int down) {
    int first = Integer.MAX_VALUE;
    int last = RecyclerView.NO_POSITION;
    for (int index = 0; index < list.getChildCount(); index++) {
      View child = list.getChildAt(index);
      int row = list.getChildAdapterPosition(child);
      if (row != RecyclerView.NO_POSITION) {
        first = Math.min(first, row);
        last = Math.max(last, row);
      }
    }
    if (last != RecyclerView.NO_POSITION) {
      preloader.onScroll(first, last - first + 1, list.getAdapter().getItemCount());
    }
  }
}
