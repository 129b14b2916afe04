package alight;

/** Why a load failed. Listeners and futures are given it. It names no credentials or query. */
public final class LoadException extends Exception {
  private static final long serialVersionUID = 1;

  /** The class of a failure. Later versions may add more. */
  public enum Kind {
    /** A fetcher gave the load up. */
    CANCELLED,
    /** The source is null. */
    NO_SOURCE,
    /** A URL, header or size cannot be used as given. */
    INVALID_INPUT,
    /** Nothing handles the source or its format. */
    UNSUPPORTED,
    /** There is no such file, asset, resource or content. */
    NOT_FOUND,
    /** The device refused a read. */
    IO,
    /** No connection, or a broken one. */
    NETWORK,
    /** The server took too long. */
    TIMEOUT,
    /** The server's certificate was refused. */
    TLS,
    /** An HTTP status other than success. */
    STATUS,
    /** A redirect that cannot be followed. */
    REDIRECT,
    /** The bytes are in no known picture format. */
    NOT_A_PICTURE,
    /** The bytes end early. */
    TRUNCATED,
    /** The bytes break the rules of their format. */
    CORRUPT,
    /** The body or the picture is too large. */
    LIMIT,
    /** Only the caches were allowed, and they lack it. */
    NOT_CACHED,
    /** A fetcher, decoder or transformation panicked. */
    PANICKED,
    /** Anything else. */
    OTHER,
  }

  private final Kind kind;
  private final int status;
  private final boolean isTemporary;

  LoadException(Kind kind, String message, int status, boolean isTemporary) {
    super(message, null, false, false);
    this.kind = kind;
    this.status = status;
    this.isTemporary = isTemporary;
  }

  /** The class of this failure. */
  public Kind getKind() {
    return kind;
  }

  /** The HTTP status, or zero if there was none. */
  public int getStatus() {
    return status;
  }

  /** Whether the load is tried again when its host starts or the network returns. */
  public boolean isTemporary() {
    return isTemporary;
  }
}
