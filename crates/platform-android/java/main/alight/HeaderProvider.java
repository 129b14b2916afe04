package alight;

import java.io.IOException;
import java.util.Map;

/** Makes headers when a download begins, for tokens that expire. */
public interface HeaderProvider {
  /**
   * Who is asking, such as an account id. Cache keys hold this instead of the headers, so that a new
   * token keeps the cache and another account does not see it.
   */
  String identity();

  /** The headers for one attempt. It is called on a worker and may block. A cache hit never asks. */
  Map<String, String> headers() throws IOException;
}
