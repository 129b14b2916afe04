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

  private final Object owner;
  private final RequestManager manager;
  private boolean isStarted;

  private Attachment(Object owner, RequestManager manager) {
    this.owner = owner;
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
      manager = new RequestManager(++lastHost);
      Native.openHost(manager.host, parent.host);
      MANAGERS.put(owner, manager);
    }
    if (seemsStarted) {
      Native.tellHost(manager.host, "start");
    }
    Attachment attachment = new Attachment(owner, manager);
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
      MANAGERS.remove(owner, manager);
    }
    Native.tellHost(manager.host, "destroy");
  }
}
