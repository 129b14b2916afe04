package alight;

/**
 * Options to share between requests, through {@link Request#applyOptions} or as defaults.
 *
 * <pre>
 * RequestOptions avatar = request -&gt; request.size(96, 96).circleCrop();
 * </pre>
 */
public interface RequestOptions {
  /** Calls setters of {@code request}. */
  void applyTo(Request request);
}
