package alight;

import android.content.ContentResolver;
import android.content.res.AssetFileDescriptor;
import android.net.Uri;
import android.os.ParcelFileDescriptor;
import android.provider.ContactsContract;
import android.text.TextUtils;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Opens what is on the device, on Rust's workers. A name is a URI, or {@code asset://} and the name
 * of an asset.
 */
final class LocalSources {
  private static final String ASSET = "asset://";

  private LocalSources() {}

  /** Text that changes with the content, or null if it must be opened to tell. */
  static String version(String name) {
    if (name.startsWith(ASSET)) {
      return ContentVersions.ofPackage(Loader.application.getPackageName());
    }
    Uri uri = Uri.parse(name);
    return ResourceUris.isResource(uri) ? ResourceUris.version(uri) : ContentVersions.ofRow(uri);
  }

  static InputStream open(String name) throws IOException {
    if (name.startsWith(ASSET)) {
      return Loader.application.getAssets().open(name.substring(ASSET.length()));
    }
    Uri uri = Uri.parse(name);
    if (ResourceUris.isResource(uri)) {
      return ResourceUris.open(uri);
    }
    return found(isContact(uri) ? openContactPhoto(uri) : resolver().openInputStream(uri));
  }

  /** For a decoder that seeks. Here a name may also be a path. */
  static AssetFileDescriptor openDescriptor(String name) throws IOException {
    if (name.startsWith(ASSET)) {
      return Loader.application.getAssets().openFd(name.substring(ASSET.length()));
    }
    Uri uri = Uri.parse(name);
    if (ResourceUris.isResource(uri)) {
      return found(ResourceUris.openDescriptor(uri));
    }
    if (ContentResolver.SCHEME_CONTENT.equals(uri.getScheme())) {
      return found(resolver().openAssetFileDescriptor(uri, "r"));
    }
    ParcelFileDescriptor file =
        ParcelFileDescriptor.open(new File(name), ParcelFileDescriptor.MODE_READ_ONLY);
    return new AssetFileDescriptor(file, 0, AssetFileDescriptor.UNKNOWN_LENGTH);
  }

  /** Whether it names a person, as {@code contacts/ID} or {@code contacts/lookup/KEY[/ID]}. */
  private static boolean isContact(Uri uri) {
    List<String> path = uri.getPathSegments();
    return ContactsContract.AUTHORITY.equals(uri.getAuthority())
        && TextUtils.join("/", path).matches("contacts/(\\d+|lookup/[^/]+(/\\d+)?)");
  }

  private static InputStream openContactPhoto(Uri uri) throws FileNotFoundException {
    boolean isLookup = uri.getPathSegments().size() > 2;
    Uri contact = isLookup ? found(ContactsContract.Contacts.lookupContact(resolver(), uri)) : uri;
    return ContactsContract.Contacts.openContactPhotoInputStream(resolver(), contact, true);
  }

  private static ContentResolver resolver() {
    return Loader.application.getContentResolver();
  }

  private static <T> T found(T answer) throws FileNotFoundException {
    if (answer == null) {
      throw new FileNotFoundException("the provider has nothing");
    }
    return answer;
  }
}
