package alight.comparison;

import android.widget.ImageView;

/** Glide or alight. A host is an androidx activity or fragment. */
interface Library {
  void into(Object host, Load load, ImageView view);

  void preload(Object host, Load load);

  void clear(Object host, ImageView view);

  void pause(Object host);

  void pauseAll(Object host);

  void resume(Object host);

  /** Whether a worker has something to do. */
  boolean isBusy();
}
