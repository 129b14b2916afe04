package alight;

import static alight.Screen.await;
import static alight.Screen.awaitColour;
import static android.graphics.Color.BLUE;
import static android.graphics.Color.GREEN;
import static android.graphics.Color.RED;
import static org.junit.Assert.assertEquals;

import android.widget.ImageView;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import okhttp3.CertificatePinner;
import okhttp3.Cookie;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import org.junit.Test;

/** The app's own client as the transport. */
public class OkHttpTest extends Fixture {
  @Test
  public void itsInterceptorsAndCookiesApplyAtEachHopAndItsConnectionsAreFreed() {
    CookieJar jar =
        new CookieJar() {
          @Override
          public List<Cookie> loadForRequest(HttpUrl url) {
            return List.of(Cookie.parse(url, "session=7"));
          }

          @Override
          public void saveFromResponse(HttpUrl url, List<Cookie> cookies) {}
        };
    AtomicInteger hops = new AtomicInteger();
    OkHttpClient client =
        new OkHttpClient.Builder()
            .cookieJar(jar)
            .addInterceptor(
                chain -> {
                  String token = "hop " + hops.incrementAndGet();
                  return chain.proceed(chain.request().newBuilder().header("X-Token", token).build());
                })
            .build();
    Alight.configure(AlightOkHttp.use(new Settings(), client));
    Server.Route picture = server.serve(RED);
    Server.Route redirect = server.serve(BLUE).failing(302);
    redirect.location = picture.url;
    ImageView view = addView(launch().get());
    Alight.with(view).load(redirect.url).into(view);
    awaitColour(view, RED);
    var headers = picture.requests.get(0);
    assertEquals("hop 2", headers.getFirst("X-Token"));
    assertEquals("session=7", headers.getFirst("Cookie"));

    Server.Route slow = server.serve(RED).held();
    Alight.with(view).load(slow.url).into(view);
    await("the request", () -> !slow.requests.isEmpty());
    Alight.with(view).clear(view);
    var pool = client.connectionPool();
    await("idle connections", () -> pool.connectionCount() == pool.idleConnectionCount());
  }

  @Test
  public void itsPinsApply() throws Exception {
    try (TlsServer https = new TlsServer(app.getCacheDir(), GREEN)) {
      OkHttpClient.Builder trusting =
          new OkHttpClient.Builder().sslSocketFactory(https.context.getSocketFactory(), https.trust);
      String own = CertificatePinner.pin(https.trust.getAcceptedIssuers()[0]);
      for (String pin : List.of("sha256/" + "A".repeat(43) + "=", own)) {
        trusting.certificatePinner(new CertificatePinner.Builder().add("127.0.0.1", pin).build());
        Loader.application = null;
        Alight.configure(AlightOkHttp.use(new Settings(), trusting.build()));
        if (pin.equals(own)) {
          assertEquals(GREEN, colourOf(Alight.with(app).load(https.url)));
        } else {
          run(Alight.with(app).load(https.url));
          assertEquals(LoadException.Kind.TLS, heard.nextFailure().getKind());
        }
      }
    }
  }
}
