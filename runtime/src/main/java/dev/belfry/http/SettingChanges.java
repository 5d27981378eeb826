package dev.belfry.http;

import dev.belfry.http.ResourceEvent.SettingChanged;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Publishes an event for each difference between two states of a resource's settings. */
final class SettingChanges {
  private final Engine engine;
  private final Defaults before;
  private final Defaults after;

  SettingChanges(Engine engine, Defaults before, Defaults after) {
    this.engine = engine;
    this.before = before;
    this.after = after;
  }

  void publish() {
    compareUrl("protocol", Url::scheme);
    compareUrl("host", Url::host);
    compareUrl("port", Url::port);
    compareUrl("path", Url::path);
    compareEach("header", defaults -> defaults.headers().byName());
    compareEach("query", defaults -> QueryString.toMap(defaults.ownQuery()));
    compare("credentials", "credentials", true, Defaults::credentials);
    compare(
        "userAgent",
        "userAgent",
        false,
        defaults -> defaults.userAgent().firstValue("User-Agent").orElse(null));
    compare("timeout", "timeout", false, Defaults::timeout);
    compare("httpsOnly", "httpsOnly", false, Defaults::httpsOnly);
    compare("rules", "rules", false, Defaults::rules);
  }

  private void compareUrl(String setting, Function<Url, Object> part) {
    compare(
        setting,
        setting,
        false,
        defaults -> Optional.ofNullable(defaults.baseUrl()).map(part).orElse(null));
  }

  private void compareEach(String setting, Function<Defaults, Map<String, List<String>>> values) {
    Set<String> names = new TreeSet<>(values.apply(before).keySet());
    names.addAll(values.apply(after).keySet());
    for (String name : names) {
      compare(
          setting,
          name,
          engine.isSecret(name),
          defaults ->
              Optional.ofNullable(values.apply(defaults).get(name))
                  .map(all -> String.join(", ", all))
                  .orElse(null));
    }
  }

  private void compare(
      String setting, String name, boolean secret, Function<Defaults, @Nullable Object> value) {
    Object old = value.apply(before);
    Object now = value.apply(after);
    if (!Objects.equals(old, now)) {
      engine.events.changed(
          setting, new SettingChanged(name, shown(old, secret), shown(now, secret)));
    }
  }

  private static @Nullable String shown(@Nullable Object value, boolean secret) {
    if (value == null) {
      return null;
    }
    return secret ? Secrets.HIDDEN : value.toString();
  }
}
