package android.compat.annotation;

/** The framework jar uses this annotation without holding it, which javac would warn of. */
public @interface UnsupportedAppUsage {
  int maxTargetSdk();

  long trackingBug();

  String publicAlternatives();

  String implicitMember();

  String overrideSourcePosition();
}
