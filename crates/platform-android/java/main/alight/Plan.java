package alight;

import android.content.Context;
import android.graphics.Bitmap;
import android.net.Uri;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A request as the words that Rust reads, and its parts by the numbers that Rust answers with. */
final class Plan {
  final List<Part> parts = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private final List<Object> operands = new ArrayList<>();
  private final Context context;
  private final boolean drawsInSoftware;

  /** {@code context} picks the variants of resources. */
  Plan(Part main, Context context, boolean drawsInSoftware, String... firstWords) {
    this.context = context;
    this.drawsInSoftware = drawsInSoftware;
    Collections.addAll(words, firstWords);
    addPart(main);
  }

  /** A source alone. */
  Plan(Object source, Context context) {
    this.context = context;
    drawsInSoftware = true;
    addSource(Models.resolve(source));
  }

  String[] words() {
    return words.toArray(new String[0]);
  }

  /** The words in one array, which crosses to Rust faster. Each follows its length, in two chars. */
  char[] packedWords() {
    int length = 0;
    for (String word : words) {
      length += 2 + word.length();
    }
    char[] packed = new char[length];
    int at = 0;
    for (String word : words) {
      packed[at++] = (char) (word.length() >> 16);
      packed[at++] = (char) word.length();
      word.getChars(0, word.length(), packed, at);
      at += word.length();
    }
    return packed;
  }

  /** Null if there are none. */
  Object[] operands() {
    return operands.isEmpty() ? null : operands.toArray();
  }

  private void addPart(Part part) {
    add(Integer.toString(parts.size()));
    parts.add(part);
    if (part.isAsset && part.source != null) {
      add("asset", part.source);
    } else {
      addSource(Models.resolve(part.source));
    }
    add(part.options.toArray());
    if (part.allowsHardware && !drawsInSoftware) {
      add("hardware");
    }
    for (int role = 0; role < Part.ROLES.length; role++) {
      if (part.drawables[role] != null) {
        add(Part.ROLES[role]);
      }
    }
    if (!part.listeners.isEmpty()) {
      add("listener");
    }
    if (!part.progressListeners.isEmpty()) {
      add("progress");
    }
    if (part.thumbnail != null) {
      add("thumbnail");
      addPart(part.thumbnail);
    }
    if (part.errorRequest != null) {
      add("error-request");
      addPart(part.errorRequest);
    }
    add("end");
  }

  private void addSource(Object source) {
    if (source == null) {
      add("none");
    } else if (source instanceof String) {
      add("url", source);
    } else if (source instanceof Uri) {
      add("uri", source.toString());
    } else if (source instanceof File) {
      add("file", source.toString());
    } else if (source instanceof Integer) {
      add("uri", ResourceUris.of(context, (Integer) source));
    } else if (source instanceof byte[]) {
      add("bytes", source);
    } else if (source instanceof Bitmap) {
      Bitmap bitmap = (Bitmap) source;
      add("bitmap", "" + bitmap.getWidth(), "" + bitmap.getHeight(), bitmap);
      add("cache-key", Models.keyOf(bitmap), "disk-strategy", DiskStrategy.NONE.name());
    } else {
      Models.Opener model = (Models.Opener) source;
      add("model", model.cacheKey(), Boolean.toString(model.isLocal()), model);
    }
  }

  private void add(Object... wordsAndOperands) {
    for (Object next : wordsAndOperands) {
      if (next instanceof String) {
        words.add((String) next);
      } else {
        operands.add(next);
      }
    }
  }
}
