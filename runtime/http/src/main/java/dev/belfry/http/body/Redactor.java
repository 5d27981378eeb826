package dev.belfry.http.body;

import dev.belfry.http.Request;
import dev.belfry.http.access.Urls;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps secrets out of messages. */
public final class Redactor {
  /** A value that is shorter is too common a text to be taken out of a message. */
  private static final int SHORTEST_SECRET = 4;

  private static final Pattern NAME = Pattern.compile("(?<![\\w-])([\\w-]++)\"?\\s*+[:=]\\s*+");
  private static final Pattern VALUE =
      Pattern.compile("\"[^\"]*+\"?|(?i:bearer |basic )?[^\\s,;&{}\\[\\]<\"]++");

  private final Set<String> names;

  /** Takes the names, in lower case, that are secret beside those that sound so. */
  public Redactor(Set<String> names) {
    this.names = Set.copyOf(names);
  }

  public boolean isSecret(String name) {
    return Secrets.soundsSecret(name) || names.contains(name.toLowerCase(Locale.ROOT));
  }

  /**
   * Takes out of a server's text the secrets that a request gave it, and values with secret names.
   */
  String scrub(String text, Request request) {
    List<String> secrets = new ArrayList<>();
    for (Map.Entry<String, String> line : request.headers().lines()) {
      if (isSecret(line.getKey())) {
        secrets.addAll(
            List.of(line.getValue().replaceFirst("^(?i)(basic|bearer) ", "").split("[\\s;=]+", 0)));
      }
    }
    for (String pair : Urls.queryPairs(request.url())) {
      if (isSecret(QueryString.name(pair))) {
        secrets.addAll(List.of(QueryString.value(pair), pair.substring(pair.indexOf('=') + 1)));
      }
    }
    return secrets.stream()
        .filter(secret -> secret.length() >= SHORTEST_SECRET)
        .reduce(hideNamedSecrets(text), (clean, secret) -> clean.replace(secret, Secrets.HIDDEN));
  }

  private String hideNamedSecrets(String text) {
    StringBuilder clean = new StringBuilder();
    int copied = 0;
    Matcher name = NAME.matcher(text);
    Matcher value = VALUE.matcher(text);
    while (name.find()) {
      if (name.start() >= copied
          && isSecret(name.group(1))
          && value.region(name.end(), text.length()).lookingAt()) {
        clean.append(text, copied, name.end()).append(Secrets.HIDDEN);
        copied = value.end();
      }
    }
    return clean.append(text, copied, text.length()).toString();
  }
}
