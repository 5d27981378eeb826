package dev.belfry.http.cookies;

import dev.belfry.http.syntax.Ascii;
import dev.belfry.http.syntax.HttpDates;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A {@code Set-Cookie} line, read as section 5.2 of RFC 6265 says.
 *
 * @param domain in lower case and with no dot in front, or empty for the host alone
 */
record SetCookie(
    String name, String value, String domain, String path, Instant expires, boolean secure) {
  /** Returns null for a line that sets nothing. */
  static @Nullable SetCookie parse(String line, String requestPath, Instant now) {
    String[] parts = line.split(";", -1);
    String[] pair = parts[0].split("=", 2);
    if (pair.length < 2 || pair[0].isBlank()) {
      return null;
    }
    String domain = "";
    String path = "";
    Instant byDate = Instant.MAX;
    Instant byAge = null;
    boolean secure = false;
    for (int i = 1; i < parts.length; i++) {
      String[] attribute = parts[i].split("=", 2);
      String value = attribute.length < 2 ? "" : attribute[1].trim();
      switch (Ascii.lower(attribute[0].trim())) {
        case "domain" -> domain = value.isEmpty() ? domain : Ascii.lower(value);
        case "path" -> path = value;
        case "expires" -> byDate = CookieDates.parse(value).orElse(byDate);
        case "max-age" -> byAge = value.matches("-?[0-9]+") ? after(value, now) : byAge;
        case "secure" -> secure = true;
        default -> {}
      }
    }
    return new SetCookie(
        pair[0].trim(),
        pair[1].trim(),
        domain.startsWith(".") ? domain.substring(1) : domain,
        path.startsWith("/") ? path : folderOf(requestPath),
        byAge != null ? byAge : byDate,
        secure);
  }

  private static Instant after(String seconds, Instant now) {
    return HttpDates.seconds(seconds).map(now::plus).orElse(Instant.MIN);
  }

  private static String folderOf(String path) {
    int slash = path.lastIndexOf('/');
    return slash > 0 ? path.substring(0, slash) : "/";
  }

  boolean coversPath(String requestPath) {
    String wanted = requestPath.isEmpty() ? "/" : requestPath;
    return wanted.startsWith(path)
        && (wanted.length() == path.length()
            || path.endsWith("/")
            || wanted.charAt(path.length()) == '/');
  }

  /** Tells whether it is all that a name such as {@code __Host-id} promises to its server. */
  boolean livesUpToItsName(Origin setter) {
    boolean safe = secure && setter.scheme().equals("https");
    return name.startsWith("__Host-")
        ? safe && domain.isEmpty() && path.equals("/")
        : safe || !name.startsWith("__Secure-");
  }
}
