package alight;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import okhttp3.Headers;
import okhttp3.OkHttpClient;
import okhttp3.Response;

/**
 * Downloads through the app's OkHttp client, with its interceptors, authenticator, cookies, pins and
 * connections.
 *
 * <pre>
 * Alight.configure(AlightOkHttp.use(new Settings(), client));
 * </pre>
 */
public final class AlightOkHttp {
  private AlightOkHttp() {}

  /**
   * Changes and returns {@code settings}. The client's cache is not used, and the loader follows
   * redirects, so an interceptor sees each hop and must check the host before it adds a token.
   */
  public static Settings use(Settings settings, OkHttpClient client) {
    OkHttpClient plain = client.newBuilder().followRedirects(false).cache(null).build();
    settings.httpStack =
        (url, headers) -> {
          Headers.Builder fields = new Headers.Builder();
          for (int at = 0; at < headers.length; at += 2) {
            fields.addUnsafeNonAscii(headers[at], headers[at + 1]);
          }
          okhttp3.Request.Builder request = new okhttp3.Request.Builder().url(url);
          return new OkHttpCall(plain.newCall(request.headers(fields.build()).build()));
        };
    return settings;
  }

  /** One request on that client. */
  private static final class OkHttpCall implements HttpCall {
    private final okhttp3.Call call;
    private volatile Response response;

    OkHttpCall(okhttp3.Call call) {
      this.call = call;
    }

    @Override
    public int execute(List<String> headers) throws IOException {
      response = call.execute();
      Headers fields = response.headers();
      for (int at = 0; at < fields.size(); at++) {
        headers.add(fields.name(at));
        headers.add(fields.value(at));
      }
      return response.code();
    }

    @Override
    public InputStream body() {
      return response.body().byteStream();
    }

    @Override
    public void cancel() {
      call.cancel();
    }
  }
}
