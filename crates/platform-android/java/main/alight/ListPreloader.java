package alight;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.IntFunction;

/**
 * Loads the next rows of a list before they come into view, in the direction of the scroll. Call it
 * on the main thread. {@code RecyclerViewPreloader} does so for a {@code RecyclerView}.
 */
public final class ListPreloader {
  private final int ahead;
  private final IntFunction<Request> requestOfRow;

  /** The rows that have been asked for, with null for one that has no picture. */
  private final Map<Integer, Future<?>> preloads = new HashMap<>();

  private int lastFirst = -1;
  private boolean isForward = true;

  /**
   * Stays {@code ahead} rows in front. {@code requestOfRow} makes a row's request as the row will,
   * but with the size and the crop or fit that its view would give, or returns null.
   */
  public ListPreloader(int ahead, IntFunction<Request> requestOfRow) {
    this.ahead = ahead;
    this.requestOfRow = requestOfRow;
  }

  /** Says which of the list's {@code length} rows are visible. Calling it every frame is fine. */
  public void onScroll(int first, int visibleCount, int length) {
    isForward = first == lastFirst ? isForward : first > lastFirst;
    lastFirst = first;
    int end = first + visibleCount;
    // A visible row keeps its preload, so that its own request can join that.
    int from = isForward ? first : first - ahead;
    int to = isForward ? end + ahead : end;
    preloads.entrySet().removeIf(row -> (row.getKey() < from || row.getKey() >= to) && end(row));
    for (int step = 0; step < ahead; step++) {
      int row = isForward ? end + step : first - 1 - step;
      if (row >= 0 && row < length && !preloads.containsKey(row)) {
        Request request = requestOfRow.apply(row);
        preloads.put(row, request == null ? null : request.submitAhead());
      }
    }
  }

  /** Cancels the preloads and starts afresh, as when the list's content changes. */
  public void reset() {
    preloads.entrySet().removeIf(ListPreloader::end);
    lastFirst = -1;
  }

  private static boolean end(Map.Entry<Integer, Future<?>> row) {
    if (row.getValue() != null) {
      row.getValue().cancel(false);
    }
    return true;
  }
}
