package alight;

/** Which downloads run on a network that costs the user something. */
public enum DownloadPolicy {
  /** All of them. */
  EVERYTHING,
  /** Preloads, also those of a {@link ListPreloader}, wait for a cheaper network. */
  HOLD_PRELOADS,
  /** None. What is not cached fails as {@code NOT_CACHED}, and is retried on a cheaper network. */
  CACHE_ONLY,
}
