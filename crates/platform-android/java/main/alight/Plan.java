package alight;

import android.content.Context;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A request as the words that Rust reads, and its parts by the numbers that Rust answers with. */
final class Plan {
  final List<Part> parts = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private final List<byte[]> blobs = new ArrayList<>();
  private final boolean drawsInSoftware;

  /** {@code context} picks the variants of resources. */
  Plan(Part main, Context context, boolean drawsInSoftware, String... firstWords) {
    this.drawsInSoftware = drawsInSoftware;
    Collections.addAll(words, firstWords);
    add(main, context);
  }

  String[] words() {
    return words.toArray(new String[0]);
  }

  byte[][] blobs() {
    return blobs.toArray(new byte[0][]);
  }

  private void add(Part part, Context context) {
    words.add(Integer.toString(parts.size()));
    parts.add(part);
    words.add(part.source == null ? "none" : part.sourceKind);
    if (part.source instanceof byte[]) {
      blobs.add((byte[]) part.source);
    } else if (part.source instanceof Integer) {
      words.add(ResourceUris.of(context, (Integer) part.source));
    } else if (part.source != null) {
      words.add(part.source.toString());
    }
    words.addAll(part.options);
    if (part.allowsHardware && !drawsInSoftware) {
      words.add("hardware");
    }
    for (int role = 0; role < Part.ROLES.length; role++) {
      if (part.drawables[role] != null) {
        words.add(Part.ROLES[role]);
      }
    }
    if (!part.listeners.isEmpty()) {
      words.add("listener");
    }
    if (part.thumbnail != null) {
      words.add("thumbnail");
      add(part.thumbnail, context);
    }
    if (part.errorRequest != null) {
      words.add("error-request");
      add(part.errorRequest, context);
    }
    words.add("end");
  }
}
