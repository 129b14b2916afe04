package alight;

import android.app.Activity;
import android.view.View;
import java.lang.reflect.Constructor;

/** The hosts of androidx. Each method gives null for what is not one of those. */
interface Adapter {
  RequestManager ofActivity(Activity activity);

  RequestManager ofFragmentHolding(View view, Activity activity);

  static Adapter find() {
    try {
      Constructor<?> constructor = Class.forName("alight.AndroidxAdapter").getDeclaredConstructor();
      // A shrinker may move this interface to another package.
      constructor.setAccessible(true);
      return (Adapter) constructor.newInstance();
    } catch (ClassNotFoundException absent) {
      return null;
    } catch (ReflectiveOperationException stripped) {
      throw new IllegalStateException("add alight's keep rules to the app", stripped);
    }
  }
}
