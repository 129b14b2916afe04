package alight;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.util.List;

/**
 * A request through {@link HttpURLConnection}, which follows the system's proxy and the app's
 * network security configuration.
 */
final class UrlConnectionCall implements HttpCall {
  /** Rust keeps the timeouts, and cancels. This frees a thread that a cancel has missed. */
  static final int LAST_RESORT_MILLIS = 10 * 60 * 1000;

  private final HttpURLConnection connection;

  UrlConnectionCall(String url, String[] headers) throws IOException {
    connection = (HttpURLConnection) new URL(url).openConnection();
    connection.setInstanceFollowRedirects(false);
    connection.setUseCaches(false);
    connection.setConnectTimeout(LAST_RESORT_MILLIS);
    connection.setReadTimeout(LAST_RESORT_MILLIS);
    for (int at = 0; at < headers.length; at += 2) {
      connection.addRequestProperty(headers[at], headers[at + 1]);
    }
  }

  @Override
  public void connect() throws IOException {
    connection.connect();
  }

  @Override
  public int execute(List<String> headers) throws IOException {
    int status = connection.getResponseCode();
    for (int at = 0; connection.getHeaderField(at) != null; at++) {
      // The status line is a field without a name.
      if (connection.getHeaderFieldKey(at) != null) {
        headers.add(connection.getHeaderFieldKey(at));
        headers.add(connection.getHeaderField(at));
      }
    }
    return status;
  }

  @Override
  public InputStream body() throws IOException {
    boolean isError = connection.getResponseCode() >= HttpURLConnection.HTTP_BAD_REQUEST;
    return isError ? connection.getErrorStream() : connection.getInputStream();
  }

  @Override
  public void cancel() {
    connection.disconnect();
  }
}
