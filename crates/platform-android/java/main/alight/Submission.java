package alight;

import android.graphics.Bitmap;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A load whose result goes to a future. Only its listeners wait for the main thread. */
final class Submission<T> {
  private static final Map<Long, Submission<?>> RUNNING = new ConcurrentHashMap<>();
  private static final AtomicLong LAST_ID = new AtomicLong();

  private final CompletableFuture<T> future = new CompletableFuture<>();
  private final Class<T> type;
  private final List<Part> parts;

  private Submission(Class<T> type, List<Part> parts) {
    this.type = type;
    this.parts = parts;
  }

  /** {@code type} is that of a bitmap or of bytes. */
  static <T> CompletableFuture<T> start(RequestManager manager, Part main, Class<T> type) {
    if (manager == RequestManager.DESTROYED) {
      CompletableFuture<T> cancelled = new CompletableFuture<>();
      cancelled.cancel(false);
      return cancelled;
    }
    Plan plan = new Plan(main, Loader.application, false);
    Submission<T> submission = new Submission<>(type, plan.parts);
    long id = LAST_ID.decrementAndGet();
    RUNNING.put(id, submission);
    Native.submit(manager.host, id, plan.words(), plan.operands(), type == byte[].class);
    submission.future.whenComplete(
        (result, failure) -> {
          if (RUNNING.remove(id) != null) {
            Native.cancel(id);
          }
        });
    return submission.future;
  }

  /** The file is replaced whole or not at all. */
  static CompletableFuture<File> save(CompletableFuture<byte[]> load, File file) {
    CompletableFuture<File> saved = new CompletableFuture<>();
    saved.whenComplete((result, failure) -> load.cancel(false));
    load.whenCompleteAsync(
        (bytes, failure) -> {
          try {
            if (failure != null) {
              saved.completeExceptionally(failure);
            } else if (!saved.isDone()) {
              write(bytes, file);
              saved.complete(file);
            }
          } catch (IOException | RuntimeException unwritten) {
            saved.completeExceptionally(unwritten);
          }
        });
    return saved;
  }

  static void complete(long id, Object result, Origin origin) {
    Submission<?> submission = RUNNING.remove(id);
    if (submission != null) {
      submission.end(result, origin);
    }
  }

  static void tellProgress(long id, int part, long received, long total) {
    Submission<?> submission = RUNNING.get(id);
    if (submission != null) {
      MainThread.post(() -> submission.parts.get(part).tellProgress(received, total));
    }
  }

  private void end(Object result, Origin origin) {
    Part main = parts.get(0);
    if (!(result instanceof LoadException)) {
      if (result instanceof Bitmap && !main.listeners.isEmpty()) {
        MainThread.post(() -> main.tellReady((Bitmap) result, origin, true));
      }
      future.complete(type.cast(result));
    } else if (((LoadException) result).getKind() == LoadException.Kind.CANCELLED) {
      future.cancel(false);
    } else {
      MainThread.post(() -> main.tellFailed((LoadException) result, true));
      future.completeExceptionally((LoadException) result);
    }
  }

  private static void write(byte[] bytes, File file) throws IOException {
    File partial = File.createTempFile("alight", null, file.getAbsoluteFile().getParentFile());
    try {
      try (OutputStream out = new FileOutputStream(partial)) {
        out.write(bytes);
      }
      if (!partial.renameTo(file)) {
        throw new IOException("cannot replace " + file);
      }
    } finally {
      partial.delete();
    }
  }
}
