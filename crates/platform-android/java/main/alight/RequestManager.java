package alight;

import android.net.Uri;
import android.widget.ImageView;
import java.io.File;

/**
 * Starts the loads of one host, and pauses, resumes and ends them with it. Every method may be
 * called on any thread. A null source fails at once and shows the fallback.
 */
public final class RequestManager {
  static final RequestManager APPLICATION = new RequestManager(0, null);

  /** Rust takes a number that it does not know for a destroyed host. */
  static final RequestManager DESTROYED = new RequestManager(-1, null);

  final long host;
  private final RequestManager parent;

  RequestManager(long host, RequestManager parent) {
    this.host = host;
    this.parent = parent;
  }

  boolean endsWith(RequestManager other) {
    return this == other || (parent != null && parent.endsWith(other));
  }

  /**
   * Loads a URL. A string never reads what is on the device: use a {@link Uri} or a {@link File}.
   */
  public Request load(String url) {
    return begin(new Part(url, false));
  }

  /** Loads a {@code content:}, {@code android.resource:} or {@code file:} URI, or a URL. */
  public Request load(Uri uri) {
    return begin(new Part(uri, false));
  }

  /** Loads a file. */
  public Request load(File file) {
    return begin(new Part(file, false));
  }

  /** Loads a drawable or raw resource. Zero is no source. */
  public Request load(int resource) {
    return begin(new Part(resource == 0 ? null : resource, false));
  }

  /** Loads an encoded picture. It is not cached unless the request has a cache key. */
  public Request load(byte[] encoded) {
    return begin(new Part(encoded, false));
  }

  /**
   * Loads any of the above, a {@code URL}, a {@code Bitmap}, a {@code Drawable}, or an object for
   * which the {@link Settings} have a mapper or a fetcher. With any other object, beginning the
   * load throws {@link IllegalArgumentException}.
   */
  public Request load(Object source) {
    return begin(new Part(source, false));
  }

  /** Loads a file from the app's assets. */
  public Request loadAsset(String name) {
    return begin(new Part(name, true));
  }

  /** Ends the view's request, whichever manager began it, and shows its placeholder. */
  public void clear(ImageView view) {
    MainThread.runLatest(view, () -> Receivers.clear(ViewReceiver.find(view)));
  }

  /** Ends the target's request, whichever manager began it, and gives it its placeholder. */
  public void clear(Target target) {
    MainThread.runLatest(target, () -> Receivers.clear(TargetReceiver.find(target)));
  }

  /** Halts unfinished loads until {@link #resume} or the host's next start. Pictures stay. */
  public void pause() {
    tell("pause");
  }

  /** As {@link #pause}, and also releases finished pictures. Resuming loads them again. */
  public void pauseAll() {
    tell("pause-all");
  }

  /** Undoes a pause, and retries temporary failures. */
  public void resume() {
    tell("resume");
  }

  /** {@link #pause}, here and in every fragment below. */
  public void pauseRecursive() {
    tell("pause-recursive");
  }

  /** {@link #pauseAll}, here and in every fragment below. */
  public void pauseAllRecursive() {
    tell("pause-all-recursive");
  }

  /** {@link #resume}, here and in every fragment below. */
  public void resumeRecursive() {
    tell("resume-recursive");
  }

  /** Whether loads wait: the manager is paused, or its host is stopped or destroyed. */
  public boolean isPaused() {
    return this == DESTROYED || Native.isPaused(host);
  }

  private Request begin(Part part) {
    Request request = new Request(this, part);
    for (RequestOptions defaults : Loader.settings.defaults) {
      defaults.applyTo(request);
    }
    return request;
  }

  private void tell(String event) {
    if (this != DESTROYED) {
      Native.tellHost(host, event);
    }
  }
}
