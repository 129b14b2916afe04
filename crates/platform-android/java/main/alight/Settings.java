package alight;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The choices for {@link Alight#configure}. Each setter changes these settings and returns them. An
 * app with a Rust library may override the sizes, timeouts and policies there.
 */
public final class Settings {
  private static final int DISK_BYTES = 0;
  private static final int MEMORY_BYTES = 1;
  private static final int CONNECT_MILLIS = 2;
  private static final int READ_MILLIS = 3;
  private static final int METERED = 4;
  private static final int DATA_SAVER = 5;

  /** What Rust is told. A negative number is not set. */
  final long[] numbers = {-1, -1, -1, -1, -1, -1};

  final List<RequestOptions> defaults = new ArrayList<>();
  final List<Models.Rule<?>> rules = new ArrayList<>();
  HttpStack httpStack = UrlConnectionCall::new;

  /** Every choice at its default. */
  public Settings() {}

  /** The budget of the disk cache; with zero there is none. Default: 250 MiB. */
  public Settings diskCacheBytes(long bytes) {
    return number(DISK_BYTES, bytes, 0);
  }

  /** The budget for pictures that are not on show. Default: two screens. */
  public Settings memoryCacheBytes(long bytes) {
    return number(MEMORY_BYTES, bytes, 0);
  }

  /** How long reaching a server may take. Default: 10 seconds. */
  public Settings connectTimeout(int millis) {
    return number(CONNECT_MILLIS, millis, 1);
  }

  /** How long a server may send nothing. Default: 15 seconds. */
  public Settings readTimeout(int millis) {
    return number(READ_MILLIS, millis, 1);
  }

  /** What is downloaded over a metered network. Default: everything. */
  public Settings meteredPolicy(DownloadPolicy policy) {
    return number(METERED, policy.ordinal(), 0);
  }

  /** What is downloaded over a metered network under Data Saver. Default: preloads are held. */
  public Settings dataSaverPolicy(DownloadPolicy policy) {
    return number(DATA_SAVER, policy.ordinal(), 0);
  }

  /** Adds options that every request starts with. They must not call {@code load} themselves. */
  public Settings defaultOptions(RequestOptions options) {
    defaults.add(Objects.requireNonNull(options));
    return this;
  }

  /** Adds a listener to every request, before its own. */
  public Settings listener(RequestListener listener) {
    Objects.requireNonNull(listener);
    return defaultOptions(request -> request.listener(listener));
  }

  /**
   * Turns objects of {@code type} into anything else that {@code load} takes, or null for no source.
   * The mapper runs when a load begins, often on the main thread. Earlier mappers and fetchers are
   * asked first.
   */
  public <T> Settings mapper(Class<T> type, Function<? super T, ?> mapper) {
    rules.add(new Models.Rule<>(type, mapper));
    return this;
  }

  /** Has {@code fetcher} open objects of {@code type}. */
  public <T> Settings fetcher(Class<T> type, Fetcher<? super T> fetcher) {
    Objects.requireNonNull(fetcher);
    return mapper(type, model -> Models.opener(model, fetcher));
  }

  Settings copy() {
    Settings copy = new Settings();
    System.arraycopy(numbers, 0, copy.numbers, 0, numbers.length);
    copy.defaults.addAll(defaults);
    copy.rules.addAll(rules);
    copy.httpStack = httpStack;
    return copy;
  }

  private Settings number(int index, long value, long least) {
    if (value < least) {
      throw new IllegalArgumentException("this setting must be at least " + least + ": " + value);
    }
    numbers[index] = value;
    return this;
  }
}
