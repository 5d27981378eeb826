package dev.belfry.plugins;

import dev.belfry.events.Schema;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.Optional;

/**
 * Something that can meet a requirement.
 *
 * @param kind "plugin", "component", "schema" or "host"
 */
record Offer(String kind, String name, Optional<Version> version) {
  static Offer of(String kind, String name, String version) {
    return new Offer(
        kind,
        checkName(name),
        Require.present(version, "version").isEmpty()
            ? Optional.empty()
            : Optional.of(Version.parse(version)));
  }

  static Offer of(Schema schema) {
    return new Offer("schema", schema.name(), schema.version().map(Version::parse));
  }

  /** Reads {@code name} or {@code name:version}. */
  static Offer parseComponent(String text) {
    String[] parts = Require.text(text, "export").split(":", 2);
    return new Offer(
        "component",
        checkName(parts[0]),
        parts.length == 1 ? Optional.empty() : Optional.of(Version.parse(parts[1].strip())));
  }

  static String checkName(String name) {
    if (!Require.text(name, "name").matches("[\\p{L}\\p{N}_$@][\\p{L}\\p{N}_$@./-]{0,255}")) {
      throw new IllegalArgumentException(
          Wording.quote(name)
              + " is not a valid name. Use up to 256 letters, digits, dots, hyphens and underscores.");
    }
    return name;
  }

  /** Tells whether this is the component or schema that a plugin has declared in its exports. */
  boolean fulfils(Offer declared) {
    return !kind.equals("plugin")
        && name.equals(declared.name)
        && (declared.version.isEmpty() || declared.version.equals(version));
  }

  String nameAndVersion() {
    return name + version.map(known -> " " + known).orElse("");
  }

  @Override
  public String toString() {
    return kind + " " + nameAndVersion();
  }
}
