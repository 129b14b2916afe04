package alight;

import android.graphics.Bitmap;
import android.graphics.drawable.Drawable;
import android.widget.ImageView;
import java.io.File;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * A load being described. It begins with {@link #into(ImageView)}, {@link #into(Target)}, {@link
 * #submit} or {@link #preload}, on any thread. Each setter changes this request and returns it; a
 * load that has begun is not affected. A negative count throws {@link IllegalArgumentException}.
 *
 * <pre>
 * Alight.with(activity).load(url)
 *     .placeholder(R.drawable.silhouette)
 *     .centerCrop().roundedCorners(8)
 *     .crossFade()
 *     .into(view);
 * </pre>
 */
public final class Request {
  private final RequestManager manager;
  private final Part part;

  Request(RequestManager manager, Part part) {
    this.manager = manager;
    this.part = part;
  }

  /** A request that is the same so far, and can be changed apart from this one. */
  @Override
  public Request clone() {
    return new Request(manager, part.copy());
  }

  /** Sets what {@code options} sets. The name {@code apply} would hide Kotlin's {@code apply {}}. */
  public Request applyOptions(RequestOptions options) {
    options.applyTo(this);
    return this;
  }

  /** Shown while loading and after a clear. Default: nothing. */
  public Request placeholder(Drawable drawable) {
    return drawable(Part.PLACEHOLDER, drawable);
  }

  /** As {@link #placeholder(Drawable)}, from a resource. */
  public Request placeholder(int resource) {
    return drawable(Part.PLACEHOLDER, resource == 0 ? null : resource);
  }

  /** Shown when the load fails. Default: the placeholder. */
  public Request error(Drawable drawable) {
    return drawable(Part.ERROR, drawable);
  }

  /** As {@link #error(Drawable)}, from a resource. */
  public Request error(int resource) {
    return drawable(Part.ERROR, resource == 0 ? null : resource);
  }

  /** Shown when there is no source. Default: the error picture. */
  public Request fallback(Drawable drawable) {
    return drawable(Part.FALLBACK, drawable);
  }

  /** As {@link #fallback(Drawable)}, from a resource. */
  public Request fallback(int resource) {
    return drawable(Part.FALLBACK, resource == 0 ? null : resource);
  }

  /** Loads {@code thumbnail} too, and shows it until this picture is ready. */
  public Request thumbnail(Request thumbnail) {
    part.thumbnail = thumbnail.part.copy();
    return this;
  }

  /** Loads {@code request} instead if this one fails. */
  public Request errorRequest(Request request) {
    part.errorRequest = request.part.copy();
    return this;
  }

  /** Adds a listener. The load holds it until it is cleared or its host is destroyed. */
  public Request listener(RequestListener listener) {
    part.listeners.add(Objects.requireNonNull(listener));
    return this;
  }

  /** Adds a listener for the download, which is held as {@link #listener} says. */
  public Request onProgress(ProgressListener listener) {
    part.progressListeners.add(Objects.requireNonNull(listener));
    return this;
  }

  /** The size to load for, in pixels. Default: the view's, else the picture's own. */
  public Request size(int width, int height) {
    return option("size", count(width), count(height));
  }

  /** Loads at the picture's own size, whatever the view's. */
  public Request originalSize() {
    return option("original-size");
  }

  /** Scales each side of the size by a factor above 0 and up to 1. Default: 1. */
  public Request sizeMultiplier(float factor) {
    return option("size-multiplier", factor);
  }

  /** How to scale towards the size. Default: as the transformations and the view need. */
  public Request downsample(Downsample downsample) {
    return option("downsample", downsample.name());
  }

  /**
   * Exactly the size, cut from the middle. Like the next five, it replaces earlier transformations.
   * Default: as the view's scale type says.
   */
  public Request centerCrop() {
    return option("transform", "center-crop");
  }

  /** Fits inside the size, enlarged if need be. */
  public Request fitCenter() {
    return option("transform", "fit-center");
  }

  /** Fits inside the size, never enlarged. */
  public Request centerInside() {
    return option("transform", "center-inside");
  }

  /** The middle, as a circle. */
  public Request circleCrop() {
    return option("transform", "circle-crop");
  }

  /** One of the app's own. */
  public Request transform(Transformation transformation) {
    return custom("transform", transformation);
  }

  /** No transformation, not even that of the view's scale type. */
  public Request noTransform() {
    return option("transform", "none");
  }

  /** After the transformations so far, rounds the corners by a radius in pixels. */
  public Request roundedCorners(int radius) {
    return option("then", "rounded-corners", count(radius));
  }

  /** After the transformations so far, turns clockwise. */
  public Request rotate(float degrees) {
    return option("then", "rotate", degrees);
  }

  /** After the transformations so far, blurs with a standard deviation in pixels. */
  public Request blur(float sigma) {
    return option("then", "blur", sigma);
  }

  /** After the transformations so far, applies one of the app's own. */
  public Request then(Transformation transformation) {
    return custom("then", transformation);
  }

  /** Which frame of a video to show. Default: one that Android finds typical. */
  public Request frameTime(long millis) {
    return option("frame-time", count(millis));
  }

  /** Halves the memory, and lays transparency over black. Default: ARGB_8888. */
  public Request rgb565() {
    return option("rgb565");
  }

  /**
   * From API 26, keeps the pixels only in the GPU's memory. Such a bitmap cannot be read, or drawn
   * on a software canvas. A view that is known to draw in software gets none. Default: false.
   */
  public Request allowHardware(boolean allow) {
    part.allowsHardware = allow;
    return this;
  }

  /** With false, an animation gives its first frame as a still. Default: true. */
  public Request animate(boolean animate) {
    return option("animate", animate);
  }

  /** How often an animation plays; zero is for ever. Default: as the file says. */
  public Request plays(int count) {
    return option("plays", count(count));
  }

  /** Shows rough pictures while a progressive JPEG downloads. Default: false. */
  public Request previews(boolean previews) {
    return option("previews", previews);
  }

  /** Fades the picture into a view over 300 ms, unless it was in memory. Default: at once. */
  public Request crossFade() {
    part.keepsOldDrawable = false;
    return option("cross-fade");
  }

  /** As {@link #crossFade()}, for this long. */
  public Request crossFade(int millis) {
    return crossFade(millis, FadeStyle.COVER_OLD);
  }

  /** As {@link #crossFade(int)}, with a choice that matters for pictures with transparency. */
  public Request crossFade(int millis, FadeStyle style) {
    option("cross-fade-for", count(millis), style.name());
    part.keepsOldDrawable = style == FadeStyle.KEEP_OLD;
    return this;
  }

  /** Shows the picture at once, whatever the loader's defaults say. */
  public Request noTransition() {
    return option("no-transition");
  }

  /** The place in the queues. Default: normal, and one step higher for a thumbnail. */
  public Request priority(Priority priority) {
    return option("priority", priority.name());
  }

  /** Retries a temporary failure on a timer, up to this often. Default: 0. */
  public Request retry(int retries) {
    return option("retry", count(retries));
  }

  /** How long to wait for a connection, and for each next byte. Default: as the settings say. */
  public Request timeout(int millis) {
    return option("timeout", count(millis));
  }

  /** How long a cached picture counts as current. Default: as its server says. */
  public Request cacheLifetime(long millis) {
    return option("cache-lifetime", count(millis));
  }

  /** Neither reads nor fills the memory cache. Default: false. */
  public Request skipMemoryCache(boolean skip) {
    return option("skip-memory-cache", skip);
  }

  /** What to read from and write to the disk cache. Default: automatic. */
  public Request diskStrategy(DiskStrategy strategy) {
    return option("disk-strategy", strategy.name());
  }

  /** Fails unless a cache has the picture. Default: false. */
  public Request onlyFromCache(boolean only) {
    return option("only-from-cache", only);
  }

  /** Adds text to the cache key, such as a revision: a new signature loads afresh. */
  public Request signature(String signature) {
    return option("signature", signature);
  }

  /** Names the picture in the caches instead of its source and headers, for signed URLs. */
  public Request cacheKey(String key) {
    return option("cache-key", key);
  }

  /** Sends a header. All but User-Agent and Referer are part of the cache key. */
  public Request header(String name, String value) {
    return option("header", name, value);
  }

  /** Asks {@code provider} for headers at each download. Its identity is part of the cache key. */
  public Request headerProvider(HeaderProvider provider) {
    option("header-provider", provider.identity());
    part.options.add(provider);
    return this;
  }

  /** Releases the picture while the view is off its window. Default: only an animation halts. */
  public Request clearOnDetach() {
    return option("clear-on-detach");
  }

  /** Makes this the one request of {@code view}. A picture in memory shows before this returns. */
  public void into(ImageView view) {
    Part main = part.copy();
    MainThread.runLatest(view, () -> ViewReceiver.of(view).bind(manager, main));
  }

  /**
   * Makes this the one request of {@code target}, which is held until it is cleared or its host
   * ends.
   */
  public void into(Target target) {
    Part main = part.copy();
    MainThread.runLatest(target, () -> TargetReceiver.of(target).bind(manager, main));
  }

  /**
   * Loads into the caches. Give it the size and transformation that the later request will have.
   */
  public void preload() {
    Preload.start(manager, part.copyForPreload());
  }

  /**
   * Loads a bitmap, at the picture's own size unless the request has one. Of an animation it is the
   * first frame. It is shared: do not change or recycle it.
   *
   * <p>The future fails with a {@link LoadException}, and is cancelled if the host ends. Cancelling
   * it ends the load. It is completed on a worker, which stages that are not asynchronous hold up.
   * On a stopped host it waits for the start.
   */
  public CompletableFuture<Bitmap> submit() {
    return Submission.start(manager, part.copy(), Bitmap.class);
  }

  /** As {@link #submit}, for the original bytes, once they have proved to be a picture. */
  public CompletableFuture<byte[]> submitBytes() {
    return Submission.start(manager, part.copy(), byte[].class);
  }

  /** As {@link #submitBytes}, and writes them to {@code file}, whose folder must exist. */
  public CompletableFuture<File> submitTo(File file) {
    Objects.requireNonNull(file);
    return Submission.save(submitBytes(), file);
  }

  /** A preload that can be cancelled. */
  CompletableFuture<Bitmap> submitAhead() {
    return Submission.start(manager, part.copyForPreload(), Bitmap.class);
  }

  private Request drawable(int role, Object drawable) {
    part.drawables[role] = drawable;
    return this;
  }

  private Request custom(String word, Transformation transformation) {
    option(word, "custom", transformation.cacheKey());
    part.options.add(transformation);
    return this;
  }

  private Request option(Object... words) {
    for (Object word : words) {
      Objects.requireNonNull(word, "an option of a request is null");
    }
    for (Object word : words) {
      part.options.add(word.toString());
    }
    return this;
  }

  private static long count(long value) {
    if (value < 0) {
      throw new IllegalArgumentException("a size or a count cannot be negative: " + value);
    }
    return value;
  }
}
