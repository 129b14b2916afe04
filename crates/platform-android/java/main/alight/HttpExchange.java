package alight;

import android.security.NetworkSecurityPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.MalformedURLException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.URL;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;

/**
 * One request of Rust's on the app's {@link HttpStack}. Each exception that leaves it has a message
 * for Rust: the kind of failure, a space, and a text that holds no URL or header.
 */
final class HttpExchange {
  private static final int CHUNK_BYTES = 32 << 10;

  private final HttpCall call;
  private volatile boolean isCancelled;
  private volatile InputStream body;
  private byte[] chunk;

  HttpExchange(String url, String[] headers) throws IOException {
    try {
      URL parsed = new URL(url);
      if (parsed.getProtocol().equals("https")
          || NetworkSecurityPolicy.getInstance().isCleartextTrafficPermitted(parsed.getHost())) {
        call = Loader.settings.httpStack.newCall(url, headers);
        return;
      }
    } catch (IOException | RuntimeException cause) {
      throw failure(cause);
    }
    throw new IOException(
        "INVALID_INPUT the app's network security policy forbids plain HTTP to this host");
  }

  /** Returns the status, then the names and values of the headers in turn. */
  String[] execute() throws IOException {
    List<String> head = new ArrayList<>();
    try {
      // A cancel does nothing to a connection that has not been opened yet.
      checkCancelled();
      call.connect();
      checkCancelled();
      int status = call.execute(head);
      head.add(0, Integer.toString(status));
      body = call.body();
      checkCancelled();
    } catch (IOException | RuntimeException cause) {
      cancel();
      throw failure(cause);
    }
    return head.toArray(new String[0]);
  }

  /** The next bytes, or null after the last, when the connection is free for another request. */
  synchronized byte[] read() throws IOException {
    if (body == null) {
      return null;
    }
    try {
      chunk = chunk != null ? chunk : new byte[CHUNK_BYTES];
      int count = body.read(chunk);
      if (count >= 0) {
        return Arrays.copyOf(chunk, count);
      }
      body.close();
      return null;
    } catch (IOException | RuntimeException cause) {
      throw failure(cause);
    }
  }

  void cancel() {
    isCancelled = true;
    call.cancel();
    closeBody();
  }

  /** It waits for a read, which the cancel has ended. A client frees a connection only after this. */
  private synchronized void closeBody() {
    try {
      if (body != null) {
        body.close();
      }
    } catch (IOException | RuntimeException broken) {
      // The connection is being given up anyway.
    }
  }

  private void checkCancelled() throws IOException {
    if (isCancelled) {
      throw new IOException("cancelled");
    }
  }

  private static IOException failure(Exception cause) {
    String name = cause.getClass().getSimpleName();
    String text;
    if (cause instanceof SocketTimeoutException) {
      text = "TIMEOUT timed out: the server did not answer";
    } else if (cause instanceof SSLHandshakeException && !isBrokenConnection(cause)
        || cause instanceof SSLPeerUnverifiedException) {
      String reason = String.valueOf(cause.getMessage()).split("\n", 2)[0];
      text = "TLS the secure connection was refused: " + reason;
    } else if (cause instanceof UnknownHostException) {
      text = "NETWORK cannot connect: the host's name was not found";
    } else if (cause instanceof ConnectException || cause instanceof NoRouteToHostException) {
      text = "NETWORK cannot connect: " + name;
    } else if (cause instanceof SecurityException) {
      text = "INVALID_INPUT the app has no INTERNET permission";
    } else if (cause instanceof IllegalArgumentException || cause instanceof MalformedURLException) {
      text = "INVALID_INPUT the HTTP client refuses this URL or one of its headers";
    } else {
      text = (cause instanceof IOException ? "NETWORK" : "OTHER") + " the connection failed: " + name;
    }
    return new IOException(text, cause);
  }

  /** A handshake also fails when the network goes, which says nothing about the server. */
  private static boolean isBrokenConnection(Exception handshake) {
    String message = String.valueOf(handshake.getMessage());
    return handshake.getCause() instanceof java.io.EOFException
        || handshake.getCause() instanceof java.net.SocketException
        || message.contains("I/O error")
        || message.contains("closed");
  }
}
