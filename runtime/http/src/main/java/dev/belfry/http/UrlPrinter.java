package dev.belfry.http;

import dev.belfry.http.Url.Print;
import dev.belfry.http.syntax.Secrets;
import dev.belfry.http.syntax.UrlParts;
import dev.belfry.support.Wording;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a URL into text. */
final class UrlPrinter {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*(.*?)\\s*}}");

  private UrlPrinter() {}

  static String print(Url url, List<Print> options) {
    UrlParts parts = url.parts();
    StringBuilder text = new StringBuilder(96);
    if (!options.contains(Print.NO_SCHEME)) {
      text.append(url.scheme())
          .append(url.scheme().isEmpty() ? "" : ":")
          .append(parts.host() == null ? "" : "//");
    }
    if (!options.contains(Print.NO_USER)
        && !(parts.user().isEmpty() && parts.password().isEmpty())) {
      text.append(parts.user());
      if (!parts.password().isEmpty()) {
        text.append(':')
            .append(options.contains(Print.FORCE_PASSWORD) ? parts.password() : Secrets.HIDDEN);
      }
      text.append('@');
    }
    text.append(url.host());
    if (url.port() >= 0
        && !options.contains(Print.NO_PORT)
        && (url.port() != url.defaultPort() || options.contains(Print.FORCE_PORT))) {
      text.append(':').append(url.port());
    }
    if (!options.contains(Print.NO_PATH)) {
      text.append(url.path().isEmpty() && options.contains(Print.FORCE_PATH) ? "/" : url.path());
    }
    if (parts.query() != null && !options.contains(Print.NO_QUERY)) {
      text.append('?').append(parts.query());
    }
    if (parts.fragment() != null && !options.contains(Print.NO_FRAGMENT)) {
      text.append('#').append(parts.fragment());
    }
    return text.toString();
  }

  static String format(Url url, String template) {
    Map<String, String> values =
        new TreeMap<>(
            Map.of(
                "scheme",
                url.scheme(),
                "protocol",
                url.scheme(),
                "user",
                url.parts().user(),
                "password",
                url.parts().password(),
                "host",
                url.host(),
                "port",
                url.port() < 0 ? "" : Integer.toString(url.port()),
                "path",
                url.path(),
                "query",
                url.query(),
                "fragment",
                url.fragment()));
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(
            found -> {
              String value = values.get(found.group(1));
              if (value == null) {
                throw new IllegalArgumentException(
                    Wording.quote(found.group(1))
                        + " is not a part of a URL."
                        + Wording.didYouMean(found.group(1), values.keySet()));
              }
              return Matcher.quoteReplacement(value);
            });
  }
}
