package alight;

import android.content.ContentResolver;
import android.content.Context;
import android.content.res.Configuration;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.drawable.Drawable;
import android.net.Uri;
import android.os.LocaleList;
import android.util.TypedValue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;

/**
 * Names a resource together with the configuration that picks its variant, so that the picture for
 * the night is never taken from the cache by day.
 */
final class ResourceUris {
  /** For a drawable with no size of its own, such as a gradient. */
  private static final int DEFAULT_SIDE = 256;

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

  static boolean isOurs(Uri uri) {
    return ContentResolver.SCHEME_ANDROID_RESOURCE.equals(uri.getScheme())
        && uri.getQueryParameter("locales") != null;
  }

  static InputStream open(Context application, Uri uri) {
    Configuration configuration = new Configuration(application.getResources().getConfiguration());
    configuration.uiMode = Integer.parseInt(uri.getQueryParameter("mode"));
    configuration.densityDpi = Integer.parseInt(uri.getQueryParameter("dpi"));
    configuration.orientation = Integer.parseInt(uri.getQueryParameter("turn"));
    configuration.setLocales(LocaleList.forLanguageTags(uri.getQueryParameter("locales")));
    Context context = application.createConfigurationContext(configuration);
    int resource = Integer.parseInt(uri.getLastPathSegment());
    TypedValue file = new TypedValue();
    context.getResources().getValue(resource, file, true);
    if (file.string != null && !file.string.toString().endsWith(".xml")) {
      return context.getResources().openRawResource(resource);
    }
    context.setTheme(application.getApplicationInfo().theme);
    return drawn(context.getDrawable(resource));
  }

  /** Only Android can draw vectors, shapes and colours. */
  private static InputStream drawn(Drawable drawable) {
    int width = drawable.getIntrinsicWidth() > 0 ? drawable.getIntrinsicWidth() : DEFAULT_SIDE;
    int height = drawable.getIntrinsicHeight() > 0 ? drawable.getIntrinsicHeight() : DEFAULT_SIDE;
    Bitmap bitmap = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
    drawable.setBounds(0, 0, width, height);
    drawable.draw(new Canvas(bitmap));
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    bitmap.compress(Bitmap.CompressFormat.PNG, 100, png);
    bitmap.recycle();
    return new ByteArrayInputStream(png.toByteArray());
  }
}
