package dev.belfry.http.settings;

import dev.belfry.http.ResourceEvent.SettingChanged;
import dev.belfry.http.Url;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.syntax.HeaderLines;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Publishes an event for each difference between two states of a resource's settings. */
public final class SettingChanges {
  private final ResourcePublisher news;
  private final Predicate<String> isSecret;
  private final SettingsSnapshot before;
  private final SettingsSnapshot after;

  public SettingChanges(
      ResourcePublisher news,
      Predicate<String> isSecret,
      SettingsSnapshot before,
      SettingsSnapshot after) {
    this.news = news;
    this.isSecret = isSecret;
    this.before = before;
    this.after = after;
  }

  public void publish() {
    compareUrl("protocol", Url::scheme);
    compareUrl("host", Url::host);
    compareUrl("port", Url::port);
    compareUrl("path", Url::path);
    compareEach("header", settings -> HeaderLines.byName(settings.headers().lines()));
    compareEach("query", settings -> QueryString.toMap(settings.ownQuery()));
    compare("credentials", "credentials", true, SettingsSnapshot::credentials);
    compare(
        "userAgent",
        "userAgent",
        false,
        settings -> settings.userAgent().firstValue("User-Agent").orElse(null));
    compare("timeout", "timeout", false, SettingsSnapshot::timeout);
    compare("httpsOnly", "httpsOnly", false, SettingsSnapshot::httpsOnly);
    compare("rules", "rules", false, SettingsSnapshot::rules);
  }

  private void compareUrl(String setting, Function<Url, Object> part) {
    compare(
        setting,
        setting,
        false,
        settings -> Optional.ofNullable(settings.baseUrl()).map(part).orElse(null));
  }

  private void compareEach(
      String setting, Function<SettingsSnapshot, Map<String, List<String>>> values) {
    Set<String> names = new TreeSet<>(values.apply(before).keySet());
    names.addAll(values.apply(after).keySet());
    for (String name : names) {
      compare(
          setting,
          name,
          isSecret.test(name),
          settings ->
              Optional.ofNullable(values.apply(settings).get(name))
                  .map(all -> String.join(", ", all))
                  .orElse(null));
    }
  }

  private void compare(
      String setting,
      String name,
      boolean secret,
      Function<SettingsSnapshot, @Nullable Object> value) {
    Object old = value.apply(before);
    Object now = value.apply(after);
    if (!Objects.equals(old, now)) {
      news.changed(setting, new SettingChanged(name, shown(old, secret), shown(now, secret)));
    }
  }

  private static @Nullable String shown(@Nullable Object value, boolean secret) {
    if (value == null) {
      return null;
    }
    return secret ? Secrets.HIDDEN : value.toString();
  }
}
