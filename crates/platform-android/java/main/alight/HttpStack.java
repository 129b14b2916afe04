package alight;

import java.io.IOException;

/** An HTTP client of Java's. It follows no redirect and undoes no encoding: Rust has those rules. */
interface HttpStack {
  /** A GET request that has not been sent. {@code headers} has names and values in turn. */
  HttpCall newCall(String url, String[] headers) throws IOException;
}
