package alight;

import android.security.NetworkSecurityPolicy;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Stands for the part of an app's network security configuration that bans plain HTTP. */
@Implements(NetworkSecurityPolicy.class)
public class CleartextPolicy {
  static volatile String bannedHost;

  @Implementation
  protected boolean isCleartextTrafficPermitted(String host) {
    return !host.equals(bannedHost);
  }
}
