package alight;

import android.content.Context;
import android.content.pm.PackageManager;
import android.database.Cursor;
import android.net.Uri;
import android.os.Build;
import android.provider.OpenableColumns;
import android.system.ErrnoException;
import android.system.Os;
import android.system.OsConstants;
import android.system.StructStat;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Tells cheaply whether content has changed. Each method gives text that changes with the content,
 * or null if there is none to be had. It is stored, so it holds no URI.
 */
final class ContentVersions {
  /** Rust never checks again what has a version that starts so. */
  private static final String IMMUTABLE = "immutable";

  /** What document, media and contact providers call the time of the last change. */
  private static final String[] CHANGE_COLUMNS = {
    "last_modified", "generation_modified", "date_modified", "contact_last_updated_timestamp"
  };

  /** A file system may count time in steps of this many seconds. */
  private static final int COARSEST_TICK = 2;

  private static volatile String ownVersion;

  private ContentVersions() {}

  /** Asks the provider. A photo picker grants one picture as it was, so that is not asked. */
  static String ofRow(Uri uri) {
    if ("media".equals(uri.getHost()) && uri.getPath().startsWith("/picker")) {
      return IMMUTABLE;
    }
    try (Cursor row = Loader.application.getContentResolver().query(uri, null, null, null, null)) {
      if (row == null || !row.moveToFirst()) {
        return null;
      }
      long size = number(row, OpenableColumns.SIZE);
      boolean tellsChanges = false;
      for (String column : CHANGE_COLUMNS) {
        tellsChanges |= row.getColumnIndex(column) >= 0;
        if (number(row, column) > 0) {
          return number(row, column) + " " + size;
        }
      }
      // A picker under another name knows when the picture was taken, and of no change since.
      return !tellsChanges && row.getColumnIndex("datetaken") >= 0 ? IMMUTABLE + " " + size : null;
    } catch (RuntimeException unsupported) {
      // Many providers only open files. If the fault is real, opening will report it.
      return null;
    }
  }

  /** Asks the file behind a stream. One that has only just been written may change unseen. */
  static String ofStream(InputStream stream) {
    if (!(stream instanceof FileInputStream)) {
      return null;
    }
    try {
      StructStat file = Os.fstat(((FileInputStream) stream).getFD());
      long age = System.currentTimeMillis() / 1000 - file.st_mtime;
      return OsConstants.S_ISREG(file.st_mode) && file.st_mtime > 0 && age > COARSEST_TICK
          ? "file " + file.st_size + " " + file.st_mtime + " " + file.st_ctime + " " + file.st_ino
          : null;
    } catch (ErrnoException | IOException refused) {
      return null;
    }
  }

  /** Assets and resources change only with their app or the system. An update ends this process. */
  static String ofPackage(String name) {
    Context context = Loader.application;
    if (!context.getPackageName().equals(name)) {
      return installed(context, name);
    }
    if (ownVersion == null) {
      ownVersion = installed(context, name);
    }
    return ownVersion;
  }

  private static String installed(Context context, String name) {
    try {
      long updated = context.getPackageManager().getPackageInfo(name, 0).lastUpdateTime;
      return updated + " " + Build.FINGERPRINT.hashCode();
    } catch (PackageManager.NameNotFoundException absent) {
      return null;
    }
  }

  private static long number(Cursor row, String column) {
    int index = row.getColumnIndex(column);
    return index < 0 ? 0 : row.getLong(index);
  }
}
