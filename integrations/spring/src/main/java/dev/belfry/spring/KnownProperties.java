package dev.belfry.spring;

import dev.belfry.support.Wording;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Finds the properties under {@code belfry} that nothing reads. Spring passes over those in
 * silence.
 */
final class KnownProperties {
  static final List<Class<?>> RECORDS =
      List.of(
          EventsProperties.class,
          HttpProperties.class,
          OutboxProperties.class,
          InboxProperties.class,
          DatabaseProperties.class,
          NatsProperties.class,
          KafkaBridgeProperties.class);

  private static final String ANY = "*";

  /** Each name in kebab case, with a star for a map's key. */
  private final List<String> names = new ArrayList<>();

  KnownProperties() {
    RECORDS.forEach(type -> add(type.getAnnotation(ConfigurationProperties.class).value(), type));
  }

  private void add(String prefix, Class<?> type) {
    if (!type.isRecord()) {
      names.add(prefix);
      return;
    }
    for (RecordComponent part : type.getRecordComponents()) {
      String name =
          prefix + "." + part.getName().replaceAll("(?=\\p{Lu})", "-").toLowerCase(Locale.ROOT);
      if (part.getType() == Map.class) {
        add(
            name + "." + ANY,
            ResolvableType.forType(part.getGenericType()).getGeneric(1).toClass());
      } else {
        add(name, part.getType());
      }
    }
  }

  /** Returns a warning for each. */
  List<String> unknownIn(ConfigurableEnvironment environment) {
    Set<String> warnings = new LinkedHashSet<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        boolean variables = source instanceof SystemEnvironmentPropertySource;
        for (String given : listed.getPropertyNames()) {
          String name = (variables ? given.replace('_', '.') : given).toLowerCase(Locale.ROOT);
          if (name.startsWith("belfry.")
              && names.stream().noneMatch(known -> fits(known, name, variables))) {
            warnings.add(given + " is no property of Belfry, and has no effect." + nearest(name));
          }
        }
      }
    }
    return List.copyOf(warnings);
  }

  /** As Boot binds: dashes do not count, and in a variable an underscore may stand for one. */
  private static boolean fits(String known, String name, boolean variable) {
    String pattern =
        known.replace(".", "\\.").replace("-", variable ? "\\.?" : "").replace(ANY, ".+");
    return name.replace('[', '.')
        .replaceAll("[-_\\]]", "")
        .replace("..", ".")
        .matches(pattern + "(\\.\\d+\\.?)?");
  }

  private String nearest(String name) {
    String[] parts = name.split("\\.", -1);
    String key = parts.length > 4 ? parts[3] : "name";
    return Wording.didYouMean(
        name,
        names.stream().map(known -> known.replace("clients." + ANY, "clients." + key)).toList());
  }
}
