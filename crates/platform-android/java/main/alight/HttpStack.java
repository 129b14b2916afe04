package alight;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** An HTTP client of Java's. It follows no redirect and undoes no encoding: Rust has those rules. */
interface HttpStack {
  /** A GET request that has not been sent. {@code headers} has names and values in turn. */
  Call newCall(String url, String[] headers) throws IOException;

  /** One request. Its methods block, and are called in order, but for {@link #cancel}. */
  interface Call {
    /** Opens the connection, if the client can do that apart from sending. */
    default void connect() throws IOException {}

    /** Returns the status, and adds the response's headers, names and values in turn. */
    int execute(List<String> headers) throws IOException;

    /** The body, or null if there is none. */
    InputStream body() throws IOException;

    /** Closes the connection, from any thread. */
    void cancel();
  }
}
