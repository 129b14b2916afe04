package alight;

/** What a cross-fade does with the drawable that showed before, such as the placeholder. */
public enum FadeStyle {
  /** The default: it stays until the fade ends, and then goes. */
  COVER_OLD,
  /** It stays for good, and shows wherever the picture is transparent. This is Glide's default. */
  KEEP_OLD,
  /** It fades out meanwhile, as with Glide's {@code setCrossFadeEnabled(true)}. */
  FADE_OUT_OLD,
}
