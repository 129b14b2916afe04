package alight;

import android.content.ContentProvider;
import android.content.ContentValues;
import android.database.Cursor;
import android.database.MatrixCursor;
import android.net.Uri;
import android.os.ParcelFileDescriptor;
import java.io.File;
import java.io.FileNotFoundException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.robolectric.Robolectric;

/** A provider that gives one file and one row for every URI. */
public class Album extends ContentProvider {
  static final Uri PHOTO = Uri.parse("content://album/photo");

  final AtomicInteger opened = new AtomicInteger();
  final AtomicInteger queried = new AtomicInteger();
  volatile Uri lastOpened;
  volatile File file;

  /** With null, it answers no query. */
  volatile Map<String, Long> row;

  static Album at(String authority) {
    return Robolectric.buildContentProvider(Album.class).create(authority).get();
  }

  @Override
  public ParcelFileDescriptor openFile(Uri uri, String mode) throws FileNotFoundException {
    if (uri.getPath().equals("/private")) {
      throw new SecurityException("not for " + uri);
    }
    lastOpened = uri;
    opened.incrementAndGet();
    return ParcelFileDescriptor.open(file, ParcelFileDescriptor.MODE_READ_ONLY);
  }

  @Override
  public Cursor query(Uri uri, String[] columns, String where, String[] arguments, String order) {
    queried.incrementAndGet();
    if (row == null) {
      throw new UnsupportedOperationException();
    }
    MatrixCursor cursor = new MatrixCursor(row.keySet().toArray(new String[0]));
    cursor.addRow(List.copyOf(row.values()));
    return cursor;
  }

  @Override
  public boolean onCreate() {
    return true;
  }

  @Override
  public String getType(Uri uri) {
    return null;
  }

  @Override
  public Uri insert(Uri uri, ContentValues values) {
    return null;
  }

  @Override
  public int delete(Uri uri, String where, String[] arguments) {
    return 0;
  }

  @Override
  public int update(Uri uri, ContentValues values, String where, String[] arguments) {
    return 0;
  }
}
