package alight;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.rules.ExternalResource;

/** An HTTP server on loopback, for the length of one test. */
public final class Server extends ExternalResource {
  private final List<Route> routes = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private HttpServer http;

  /** One picture, and what has been asked of it. */
  public static final class Route {
    public String url;
    public final List<Headers> requests = new CopyOnWriteArrayList<>();
    volatile int status = 200;
    volatile String location;
    private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

    /** Answers nothing until {@link #open}. */
    public Route held() {
      gate = new CompletableFuture<>();
      return this;
    }

    public void open() {
      gate.complete(null);
    }

    public Route failing(int code) {
      status = code;
      return this;
    }

    private void answer(HttpExchange exchange, byte[] body) throws IOException {
      try (exchange) {
        requests.add(exchange.getRequestHeaders());
        gate.join();
        if (location != null) {
          exchange.getResponseHeaders().add("Location", location);
        }
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  public Route serve(byte[] body) {
    Route route = new Route();
    String path = "/" + routes.size() + "/picture";
    route.url = "http://127.0.0.1:" + http.getAddress().getPort() + path;
    routes.add(route);
    http.createContext(path, exchange -> route.answer(exchange, body));
    return route;
  }

  public Route serve(int colour) {
    return serve(Pictures.png(80, 80, colour));
  }

  @Override
  protected void before() throws IOException {
    http = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    http.setExecutor(threads);
    http.start();
  }

  @Override
  protected void after() {
    routes.forEach(Route::open);
    http.stop(0);
    threads.shutdown();
  }
}
