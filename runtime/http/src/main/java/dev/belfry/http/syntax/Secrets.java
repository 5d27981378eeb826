package dev.belfry.http.syntax;

import java.util.regex.Pattern;

/** Decides which values may be shown. */
public final class Secrets {
  /** What stands in for a value that is not shown. */
  public static final String HIDDEN = "***";

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i)auth|cookie|token|key|secret|pass|pwd|sig|session|credential|jwt|[cx]srf");

  private static final Pattern HARMLESS_HEADER =
      Pattern.compile(
          "(?i)accept(-[a-z]+)?|content-(type|length|encoding|language|range|transfer-encoding)|cache-control"
              + "|if-[a-z-]+|range|user-agent|age|allow|date|etag|expires|last-modified|retry-after|server|vary");

  private Secrets() {}

  /** Tells whether the name of a header or parameter suggests that its value is a secret. */
  public static boolean soundsSecret(String name) {
    return SECRET_NAME.matcher(name).find();
  }

  /** Tells whether a header is a standard one that says nothing of who is calling. */
  public static boolean isHarmless(String header) {
    return HARMLESS_HEADER.matcher(header).matches();
  }

  /** An event's id is not shown in logs, but a feed that has moved needs it to resume. */
  public static boolean goesToAnyOrigin(String header) {
    return isHarmless(header) || header.equalsIgnoreCase("Last-Event-ID");
  }
}
