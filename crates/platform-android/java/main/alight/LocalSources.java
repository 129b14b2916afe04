package alight;

import android.content.ContentResolver;
import android.content.Context;
import android.content.pm.PackageManager;
import android.database.Cursor;
import android.net.Uri;
import android.os.Build;
import android.provider.OpenableColumns;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;

/** Opens URIs, and tells cheaply whether they have changed. It runs on Rust's I/O threads. */
final class LocalSources {
  /** What document and media providers call the time of the last change. */
  private static final String[] CHANGE_COLUMNS = {
    "last_modified", "generation_modified", "date_modified"
  };

  private static volatile String appVersion;

  private LocalSources() {}

  static InputStream open(Uri uri) throws IOException {
    Context context = Loader.application;
    InputStream stream =
        ResourceUris.isOurs(uri)
            ? ResourceUris.open(context, uri)
            : context.getContentResolver().openInputStream(uri);
    if (stream == null) {
      throw new FileNotFoundException("the provider gave no stream");
    }
    return stream;
  }

  /** Text that changes with the content, or null if there is none to be had. */
  static String version(Uri uri) {
    if (!ContentResolver.SCHEME_CONTENT.equals(uri.getScheme())) {
      return ResourceUris.isOurs(uri) ? appVersion() : null;
    }
    try (Cursor row = Loader.application.getContentResolver().query(uri, null, null, null, null)) {
      if (row != null && row.moveToFirst()) {
        for (String column : CHANGE_COLUMNS) {
          long changed = number(row, column);
          if (changed > 0) {
            return changed + " " + number(row, OpenableColumns.SIZE);
          }
        }
      }
      return null;
    } catch (RuntimeException unsupported) {
      // Many providers only open files. If the fault is real, opening will report it.
      return null;
    }
  }

  /** Assets and resources change only with the app or the system. */
  static String appVersion() {
    if (appVersion == null) {
      Context context = Loader.application;
      try {
        PackageManager packages = context.getPackageManager();
        long updated = packages.getPackageInfo(context.getPackageName(), 0).lastUpdateTime;
        appVersion = updated + " " + Build.FINGERPRINT.hashCode();
      } catch (PackageManager.NameNotFoundException beingReplaced) {
        return null;
      }
    }
    return appVersion;
  }

  private static long number(Cursor row, String column) {
    int index = row.getColumnIndex(column);
    return index < 0 ? 0 : row.getLong(index);
  }
}
