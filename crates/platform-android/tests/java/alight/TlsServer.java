package alight;

import static org.junit.Assert.assertEquals;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.File;
import java.net.InetSocketAddress;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Serves one picture over HTTPS on loopback, under a new self-signed certificate. */
final class TlsServer implements AutoCloseable {
  final SSLContext context = SSLContext.getInstance("TLS");

  /** Trusts that certificate alone. */
  final X509TrustManager trust;

  final String url;
  private final HttpsServer https = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

  TlsServer(File folder, int colour) throws Exception {
    File file = new File(folder, "keys.p12");
    List<String> keytool = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
    String options = "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret";
    keytool.addAll(List.of(options.split(" ")));
    keytool.addAll(List.of("-keystore", file.getPath()));
    assertEquals(0, new ProcessBuilder(keytool).start().waitFor());
    KeyStore store = KeyStore.getInstance(file, "secret".toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "secret".toCharArray());
    TrustManagerFactory roots = TrustManagerFactory.getInstance("PKIX");
    roots.init(store);
    trust = (X509TrustManager) roots.getTrustManagers()[0];
    context.init(keys.getKeyManagers(), roots.getTrustManagers(), null);

    https.setHttpsConfigurator(new HttpsConfigurator(context));
    https.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(Pictures.png(8, 8, colour));
          }
        });
    https.start();
    url = "https://127.0.0.1:" + https.getAddress().getPort() + "/";
  }

  @Override
  public void close() {
    https.stop(0);
  }
}
