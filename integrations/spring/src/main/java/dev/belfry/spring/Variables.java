package dev.belfry.spring;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Reads environment variables whose names Boot's binding would take apart. */
final class Variables {
  private Variables() {}

  /** Returns the values of the variables below a property, by the rest of their names. */
  static Map<String, String> below(ConfigurableEnvironment environment, String property) {
    Pattern below =
        Pattern.compile(
            "(?i)" + Pattern.quote(property).replace(".", "_").replace("-", "\\E_?\\Q") + "_(.+)");
    Map<String, String> found = new LinkedHashMap<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof SystemEnvironmentPropertySource variables) {
        variables
            .getSource()
            .forEach(
                (name, value) -> {
                  Matcher match = below.matcher(name);
                  if (match.matches()) {
                    found.putIfAbsent(
                        match.group(1), environment.resolvePlaceholders(value.toString()));
                  }
                });
      }
    }
    return found;
  }

  /**
   * Returns bound headers, with a dash for each underscore of a variable where Boot gives a dot.
   */
  static Map<String, String> headers(
      ConfigurableEnvironment environment, String client, Map<String, String> bound) {
    Map<String, String> headers = new LinkedHashMap<>(bound);
    below(environment, client + ".headers")
        .forEach(
            (variable, value) -> {
              String dotted = variable.replace('_', '.');
              String dashed = variable.replace('_', '-').toLowerCase(Locale.ROOT);
              if (!dotted.equalsIgnoreCase(dashed)) {
                headers.keySet().removeIf(dotted::equalsIgnoreCase);
              }
              if (!isOverridden(environment, client + ".headers." + dashed)) {
                headers.keySet().removeIf(dashed::equalsIgnoreCase);
                headers.put(dashed, value);
              }
            });
    return headers;
  }

  /** Tells whether a source that goes before the variables, such as the command line, has it. */
  private static boolean isOverridden(ConfigurableEnvironment environment, String property) {
    ConfigurationPropertyName name = ConfigurationPropertyName.adapt(property, '.');
    return environment.getPropertySources().stream()
        .takeWhile(source -> !(source instanceof SystemEnvironmentPropertySource))
        .filter(
            source -> !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source))
        .map(ConfigurationPropertySource::from)
        .anyMatch(source -> source != null && source.getConfigurationProperty(name) != null);
  }
}
