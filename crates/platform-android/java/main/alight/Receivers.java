package alight;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Finds receivers by number, on the main thread. It keeps none alive, and so no view. */
final class Receivers {
  private static final Map<Long, Entry> ALL = new HashMap<>();
  private static final ReferenceQueue<Receiver> COLLECTED = new ReferenceQueue<>();
  private static long lastId;

  private Receivers() {}

  static long add(Receiver receiver) {
    ALL.put(++lastId, new Entry(receiver, lastId));
    return lastId;
  }

  static Receiver get(long id) {
    Entry entry = ALL.get(id);
    return entry == null ? null : entry.get();
  }

  static void ifPresent(long id, Consumer<Receiver> action) {
    Receiver receiver = get(id);
    if (receiver != null) {
      action.accept(receiver);
    }
  }

  static void clear(Receiver receiver) {
    if (receiver != null) {
      receiver.clear();
    }
  }

  /** Ends the requests of views that the app dropped without clearing them. */
  static void clearCollected() {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      Native.clear(((Entry) gone).id);
    }
  }

  static void release(long id) {
    ifPresent(id, Receiver::release);
    ALL.remove(id);
  }

  private static final class Entry extends WeakReference<Receiver> {
    final long id;

    Entry(Receiver receiver, long id) {
      super(receiver, COLLECTED);
      this.id = id;
    }
  }
}
