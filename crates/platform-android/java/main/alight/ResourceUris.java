package alight;

import android.content.ContentResolver;
import android.content.Context;
import android.content.pm.PackageManager;
import android.content.res.AssetFileDescriptor;
import android.content.res.Configuration;
import android.net.Uri;
import android.os.LocaleList;
import android.util.TypedValue;
import java.io.FileNotFoundException;
import java.io.InputStream;
import java.util.List;

/**
 * Names a resource together with the configuration that picks its variant, so that the picture for
 * the night is never taken from the cache by day, and opens the resources of any app.
 */
final class ResourceUris {
  private ResourceUris() {}

  static String of(Context context, int resource) {
    Configuration configuration = context.getResources().getConfiguration();
    return new Uri.Builder()
        .scheme(ContentResolver.SCHEME_ANDROID_RESOURCE)
        .authority(context.getPackageName())
        .appendPath(Integer.toString(resource))
        .appendQueryParameter("mode", Integer.toString(configuration.uiMode))
        .appendQueryParameter("dpi", Integer.toString(configuration.densityDpi))
        .appendQueryParameter("turn", Integer.toString(configuration.orientation))
        .appendQueryParameter("locales", configuration.getLocales().toLanguageTags())
        .toString();
  }

  static boolean isResource(Uri uri) {
    return ContentResolver.SCHEME_ANDROID_RESOURCE.equals(uri.getScheme());
  }

  /** A resource changes with its app or the system, and with what picks its variant. */
  static String version(Uri uri) {
    String installed = ContentVersions.ofPackage(uri.getAuthority());
    if (installed == null || namesVariant(uri)) {
      return installed;
    }
    return installed + " " + of(Loader.application, 0).hashCode();
  }

  static InputStream open(Uri uri) throws FileNotFoundException {
    Context owner = owner(uri);
    int resource = id(owner, uri);
    TypedValue file = new TypedValue();
    owner.getResources().getValue(resource, file, true);
    if (file.string != null && !file.string.toString().endsWith(".xml")) {
      return owner.getResources().openRawResource(resource);
    }
    return new DrawableStream(new DrawablePicture(owner.getDrawable(resource)));
  }

  static AssetFileDescriptor openDescriptor(Uri uri) throws FileNotFoundException {
    Context owner = owner(uri);
    return owner.getResources().openRawResourceFd(id(owner, uri));
  }

  static DrawablePicture drawable(Uri uri) throws FileNotFoundException {
    Context owner = owner(uri);
    return new DrawablePicture(owner.getDrawable(id(owner, uri)));
  }

  /** Whether it was made by {@link #of}. */
  private static boolean namesVariant(Uri uri) {
    return uri.getQueryParameter("locales") != null;
  }

  /** A new context with the resources and the theme of the URI's app. It runs none of its code. */
  private static Context owner(Uri uri) throws FileNotFoundException {
    Context app = Loader.application;
    if (!app.getPackageName().equals(uri.getAuthority())) {
      try {
        app = app.createPackageContext(String.valueOf(uri.getAuthority()), 0);
      } catch (PackageManager.NameNotFoundException absent) {
        throw new FileNotFoundException("there is no such app");
      }
    }
    Configuration configuration = new Configuration(app.getResources().getConfiguration());
    if (namesVariant(uri)) {
      configuration.uiMode = Integer.parseInt(uri.getQueryParameter("mode"));
      configuration.densityDpi = Integer.parseInt(uri.getQueryParameter("dpi"));
      configuration.orientation = Integer.parseInt(uri.getQueryParameter("turn"));
      configuration.setLocales(LocaleList.forLanguageTags(uri.getQueryParameter("locales")));
    }
    Context owner = app.createConfigurationContext(configuration);
    owner.setTheme(app.getApplicationInfo().theme);
    return owner;
  }

  /** The path is a number, or a type and a name. */
  private static int id(Context owner, Uri uri) throws FileNotFoundException {
    List<String> path = uri.getPathSegments();
    if (path.size() == 2) {
      return owner.getResources().getIdentifier(path.get(1), path.get(0), uri.getAuthority());
    }
    try {
      return Integer.parseInt(uri.getLastPathSegment());
    } catch (NumberFormatException malformed) {
      throw new FileNotFoundException("the URI names no resource");
    }
  }
}
