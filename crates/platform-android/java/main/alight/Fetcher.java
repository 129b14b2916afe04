package alight;

import java.io.IOException;
import java.io.InputStream;

/** Opens the app's own objects, for {@link Settings#fetcher}. A load holds its object until it ends. */
public interface Fetcher<T> {
  /**
   * Names the picture in the caches, among those of all fetchers. It must be the same in every run,
   * and differ whenever the picture does. It is asked when a load begins, so it does no I/O.
   */
  String cacheKey(T model);

  /**
   * The encoded picture. It is called on a worker and may block; the loader closes the stream. Throw
   * {@code FileNotFoundException} if there is no such picture.
   */
  InputStream open(T model) throws IOException;

  /**
   * Whether the bytes are on the device, so that the disk cache need not copy them and a failure is
   * not retried. Default: false.
   */
  default boolean isLocal(T model) {
    return false;
  }
}
