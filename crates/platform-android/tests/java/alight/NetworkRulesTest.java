package alight;

import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;

/** Downloads obey what Android sets up for Java's HTTP stack. */
public class NetworkRulesTest extends Fixture {
  @Rule public final Server proxy = new Server();
  private final ProxySelector usualProxies = ProxySelector.getDefault();
  private final SSLSocketFactory usualTrust = HttpsURLConnection.getDefaultSSLSocketFactory();

  @After
  public void restore() {
    CleartextPolicy.bannedHost = null;
    ProxySelector.setDefault(usualProxies);
    HttpsURLConnection.setDefaultSSLSocketFactory(usualTrust);
  }

  /** The picture is red from its server, and blue from the system's proxy. */
  private int colourBehindProxy(String variant) {
    Probe.choose(variant);
    Loader.application = null;
    int port = URI.create(proxy.serve(BLUE).url).getPort();
    ProxySelector.setDefault(ProxySelector.of(new InetSocketAddress("127.0.0.1", port)));
    return colourOf(Alight.with(app).load(server.serve(RED).url));
  }

  @Test
  public void theSystemsProxyIsUsedUnlessRustChoseAClientOrAProxy() {
    assertEquals(BLUE, colourBehindProxy(""));
    assertEquals(BLUE, colourBehindProxy("own agent"));
    assertEquals(RED, colourBehindProxy("own client"));
    assertEquals(RED, colourBehindProxy("no proxy"));
  }

  @Test
  public void rustsUserAgentIsKept() {
    Probe.choose("own agent");
    Server.Route route = server.serve(RED);
    run(Alight.with(app).load(route.url)).nextReady();
    assertEquals("Gallery", route.requests.get(0).getFirst("User-Agent"));
  }

  @Test
  public void aBanOnPlainHttpHoldsAfterARedirectToo() {
    Server.Route banned = server.serve(RED);
    String target = banned.url.replace("127.0.0.1", "localhost");
    Server.Route redirect = server.serve(RED).failing(302);
    redirect.location = target;
    CleartextPolicy.bannedHost = "localhost";
    for (String url : List.of(target, redirect.url)) {
      LoadException error = run(Alight.with(app).load(url)).nextFailure();
      assertTrue(error.getMessage(), error.getMessage().contains("forbids plain HTTP"));
      assertFalse(error.isTemporary());
    }
    assertEquals(0, banned.requests.size());
    CleartextPolicy.bannedHost = null;
    assertEquals(RED, colourOf(Alight.with(app).load(redirect.url)));
  }

  /** Android applies an app's roots and pins through the default trust manager. */
  @Test
  public void theDefaultTrustDecidesOnACertificate() throws Exception {
    try (TlsServer https = new TlsServer(app.getCacheDir(), GREEN)) {
      run(Alight.with(app).load(https.url));
      assertEquals(LoadException.Kind.TLS, heard.nextFailure().getKind());
      HttpsURLConnection.setDefaultSSLSocketFactory(https.context.getSocketFactory());
      assertEquals(GREEN, colourOf(Alight.with(app).load(https.url)));
    }
  }

  @Test
  public void aPauseClosesTheConnectionAndABreakIsTemporary() throws IOException {
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      listener.setSoTimeout(30_000);
      RequestManager manager = Alight.with(app);
      run(manager.load("http://127.0.0.1:" + listener.getLocalPort() + "/?secret"));
      try (Socket silent = listener.accept()) {
        silent.setSoTimeout(30_000);
        assertEquals('G', silent.getInputStream().read());
        manager.pause();
        silent.getInputStream().readAllBytes();
      }
      manager.resume();
      try (Socket cut = listener.accept()) {
        String answer = "HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\nGIF89a";
        cut.getOutputStream().write(answer.getBytes(StandardCharsets.UTF_8));
        cut.shutdownOutput();
        LoadException error = heard.nextFailure();
        assertTrue(error.getMessage(), error.isTemporary());
        assertFalse(error.getMessage().contains("secret"));
      }
    }
  }
}
