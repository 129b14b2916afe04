package alight;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** One request on an {@link HttpStack}. Its methods block, and are called in order. */
interface HttpCall {
  /** Opens the connection, if the client can do that apart from sending. */
  default void connect() throws IOException {}

  /** Returns the status, and adds the response's headers, names and values in turn. */
  int execute(List<String> headers) throws IOException;

  /** The body, or null if there is none. */
  InputStream body() throws IOException;

  /** Closes the connection, from any thread. */
  void cancel();
}
