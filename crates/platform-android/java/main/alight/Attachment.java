package alight;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;

/** Ties one owner, such as an activity, to its host in Rust, and forwards its events. */
final class Attachment {
  /**
   * An entry stands from the first call, so later ones share it while a fragment is still pending.
   */
  private static final Map<Object, RequestManager> MANAGERS = new WeakHashMap<>();

  private static long lastHost;

  private final RequestManager manager;
  private boolean isStarted;

  private Attachment(RequestManager manager) {
    this.manager = manager;
  }

  /**
   * The one manager of {@code owner}. For a new one, {@code observe} is called on the main thread
   * to report the owner's events. {@code seemsStarted} lets loads begin before the first report.
   */
  static RequestManager managerOf(
      Object owner, RequestManager parent, boolean seemsStarted, Consumer<Attachment> observe) {
    RequestManager manager;
    synchronized (MANAGERS) {
      manager = MANAGERS.get(owner);
      if (manager != null) {
        return manager;
      }
      manager = new RequestManager(++lastHost, parent);
      Native.openHost(manager.host, parent.host);
      MANAGERS.put(owner, manager);
    }
    if (seemsStarted) {
      Native.tellHost(manager.host, "start");
    }
    Attachment attachment = new Attachment(manager);
    MainThread.run(
        () -> {
          observe.accept(attachment);
          // An owner in the background never says so. One that is starting has by the next turn.
          MainThread.post(() -> attachment.setStarted(attachment.isStarted));
        });
    return manager;
  }

  void setStarted(boolean started) {
    isStarted = started;
    Native.tellHost(manager.host, started ? "start" : "stop");
  }

  void destroy() {
    synchronized (MANAGERS) {
      // A retained fragment hears of no end, but its host ends with that of its activity.
      MANAGERS.values().removeIf(known -> known.endsWith(manager));
    }
    Native.tellHost(manager.host, "destroy");
  }
}
