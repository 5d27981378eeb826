package dev.belfry.http.syntax;

import dev.belfry.support.Wording;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The encoded components of an RFC 3986 reference. Null is an absent component, which differs from
 * an empty one, and a port of -1 is an absent port.
 */
public record UrlParts(
    String scheme,
    String user,
    String password,
    @Nullable String host,
    int port,
    String path,
    @Nullable String query,
    @Nullable String fragment) {

  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*");
  private static final Pattern HOST = Pattern.compile("[a-z0-9._~-]*|\\[[0-9a-f.]*:[0-9a-f:.]+]");
  private static final String USER_INFO = "!$&'()*+,;=:";

  /** Reads a reference. No message quotes it, since it may hold a secret. */
  public static UrlParts parse(String text) {
    int hash = find(text, "#", 0, text.length());
    int question = find(text, "?", 0, hash);
    int colon = find(text, ":/", 0, question);
    boolean hasScheme = colon < question && text.charAt(colon) == ':';
    int at = hasScheme ? colon + 1 : 0;
    int pathStart = text.startsWith("//", at) ? find(text, "/", at + 2, question) : at;
    UrlParts parts =
        new UrlParts(
            "",
            "",
            "",
            null,
            -1,
            Percent.mend(text.substring(pathStart, question), Percent.PATH),
            question == hash
                ? null
                : Percent.mend(text.substring(question + 1, hash), Percent.QUERY),
            hash == text.length() ? null : Percent.mend(text.substring(hash + 1), Percent.QUERY));
    parts = hasScheme ? parts.withScheme(text.substring(0, colon)) : parts;
    return pathStart == at ? parts : parts.withAuthority(text.substring(at + 2, pathStart));
  }

  private static int find(String text, String anyOf, int from, int end) {
    int first = end;
    for (int i = 0; i < anyOf.length(); i++) {
      int found = text.indexOf(anyOf.charAt(i), from);
      first = found >= 0 ? Math.min(first, found) : first;
    }
    return first;
  }

  private UrlParts withAuthority(String authority) {
    if (authority.contains("\\")) {
      throw new IllegalArgumentException("The host of a URL cannot hold a backslash.");
    }
    int at = authority.lastIndexOf('@');
    String[] userInfo =
        Percent.mend(authority.substring(0, Math.max(0, at)), USER_INFO).split(":", 2);
    String address = authority.substring(at + 1);
    int colon = find(address, ":", address.indexOf(']') + 1, address.length());
    String digits = address.substring(Math.min(colon + 1, address.length()));
    if (!digits.matches("[0-9]{0,5}")) {
      throw new IllegalArgumentException("The port of a URL must be a number from 0 to 65535.");
    }
    return withHost(address.substring(0, colon))
        .withUser(userInfo[0], userInfo.length > 1 ? userInfo[1] : "")
        .withPort(digits.isEmpty() ? -1 : checkPort(Integer.parseInt(digits)));
  }

  /** Returns a port, unless it is out of range. */
  public static int checkPort(int port) {
    if (port < 0 || port > 65535) {
      throw new IllegalArgumentException("The port " + port + " is not from 0 to 65535.");
    }
    return port;
  }

  /** Changes the scheme. */
  public UrlParts withScheme(String scheme) {
    if (!SCHEME.matcher(scheme).matches()) {
      throw new IllegalArgumentException(
          Wording.quote(scheme) + " is not a scheme. Start the URL with one such as https://.");
    }
    return new UrlParts(
        scheme.toLowerCase(Locale.ROOT), user, password, host, port, path, query, fragment);
  }

  /** Changes the encoded user and password. */
  public UrlParts withUser(String user, String password) {
    return new UrlParts(scheme, user, password, host, port, path, query, fragment);
  }

  /** Changes the host. One that is not ASCII becomes its Punycode form. */
  public UrlParts withHost(String host) {
    String ascii =
        (host.chars().allMatch(c -> c < 0x80) ? host : punycode(host)).toLowerCase(Locale.ROOT);
    if (!HOST.matcher(ascii).matches()) {
      throw new IllegalArgumentException(
          Wording.quote(host) + " is not a host name or an IP address.");
    }
    return new UrlParts(scheme, user, password, ascii, port, path, query, fragment)
        .withTarget(path, query);
  }

  private static String punycode(String host) {
    try {
      return java.net.IDN.toASCII(host);
    } catch (RuntimeException e) { // Newer JDKs throw a plain one for a name that is too long.
      throw new IllegalArgumentException(Wording.quote(host) + " is not a host name.", e);
    }
  }

  /** Changes the port. */
  public UrlParts withPort(int port) {
    return new UrlParts(scheme, user, password, host, port, path, query, fragment);
  }

  /**
   * Changes the encoded path and query, so that the path cannot be read as a host or part of one.
   */
  public UrlParts withTarget(String path, @Nullable String query) {
    if (host == null && path.startsWith("//")) {
      path = "/." + path;
    } else if (host != null && !path.isEmpty() && !path.startsWith("/")) {
      path = "/" + path;
    }
    return new UrlParts(scheme, user, password, host, port, path, query, fragment);
  }

  /** Changes the encoded fragment. */
  public UrlParts withFragment(@Nullable String fragment) {
    return new UrlParts(scheme, user, password, host, port, path, query, fragment);
  }

  /** Resolves a reference against this one. */
  public UrlParts resolve(UrlParts reference) {
    if (!reference.scheme.isEmpty() || reference.host != null) {
      UrlParts target = reference.withTarget(withoutDots(reference.path), reference.query);
      return target.scheme.isEmpty() && !scheme.isEmpty() ? target.withScheme(scheme) : target;
    }
    if (reference.path.isEmpty()) {
      return withTarget(path, reference.query != null ? reference.query : query)
          .withFragment(reference.fragment);
    }
    String folder =
        host != null && path.isEmpty() ? "/" : path.substring(0, path.lastIndexOf('/') + 1);
    String merged = reference.path.startsWith("/") ? reference.path : folder + reference.path;
    return withTarget(withoutDots(merged), reference.query).withFragment(reference.fragment);
  }

  private static String withoutDots(String path) {
    boolean rooted = path.startsWith("/");
    String[] segments = path.substring(rooted ? 1 : 0).split("/", -1);
    Deque<String> kept = new ArrayDeque<>();
    for (int i = 0; i < segments.length; i++) {
      if (segments[i].equals("..")) {
        kept.pollLast();
      }
      if (!segments[i].equals(".") && !segments[i].equals("..")) {
        kept.addLast(segments[i]);
      } else if (i == segments.length - 1) {
        kept.addLast("");
      }
    }
    return (rooted ? "/" : "") + String.join("/", kept);
  }
}
