package android.permission.jarjar.com.android.internal.annotations;

/** As {@code UnsupportedAppUsage}, beside this file. */
public @interface GuardedBy {
  String[] value();
}
