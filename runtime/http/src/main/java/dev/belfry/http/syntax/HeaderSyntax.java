package dev.belfry.http.syntax;

import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a request's headers and method may hold. No message quotes a value, which may be secret. */
public final class HeaderSyntax {
  private static final Set<String> TRANSPORTS_OWN =
      Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");

  private HeaderSyntax() {}

  /** Tells whether a text can be a header's name or a method. */
  static boolean isToken(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!Percent.isUnreserved(c) && "!#$%&'*+^`|".indexOf(c) < 0) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** Returns a header's name, unless a request cannot be given it. */
  public static String name(String name) {
    if (!isToken(Require.present(name, "header's name"))) {
      // What follows a colon is likely to be the value.
      throw new IllegalArgumentException(
          Wording.quote(name.replaceFirst("(?s):.+", ":..."))
              + " is not a header's name. Use letters, digits and hyphens.");
    }
    if (TRANSPORTS_OWN.contains(name.toLowerCase(Locale.ROOT))) {
      throw new IllegalArgumentException(
          "Header '" + name + "' is set by the transport. Leave it out.");
    }
    return name;
  }

  /** Returns a header's value, unless it cannot be sent. */
  public static String value(String name, @Nullable String value) {
    if (value == null) {
      throw new IllegalArgumentException("The value of header '" + name + "' is null.");
    }
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c > '~') {
        throw new IllegalArgumentException(
            String.format(
                "Header '%s' holds U+%04X at position %s, which cannot be sent. Use printable ASCII.",
                name, (int) c, i + 1));
      }
    }
    return value.strip();
  }

  /** Reads a line such as {@code Accept: text/csv}. */
  public static Map.Entry<String, String> line(String line) {
    int colon = line.indexOf(':');
    if (colon < 0) {
      throw new IllegalArgumentException(
          Wording.quote(line) + " is not a header. Write it as 'Name: value'.");
    }
    String name = name(line.substring(0, colon));
    return Map.entry(name, value(name, line.substring(colon + 1)));
  }

  /** Tells whether the value of an {@code Accept} header names a type of stream. */
  public static boolean acceptsEvents(String accept) {
    return Stream.of("text/event-stream", "ndjson", "jsonl")
        .anyMatch(accept.toLowerCase(Locale.ROOT)::contains);
  }

  /** Returns a method, unless it cannot be sent. */
  public static String method(String method) {
    if (!isToken(Require.present(method, "method")) || method.equals("CONNECT")) {
      throw new IllegalArgumentException(
          Wording.quote(method) + " is not a method that can be sent.");
    }
    return method;
  }
}
