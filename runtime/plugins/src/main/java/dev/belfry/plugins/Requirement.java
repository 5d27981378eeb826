package dev.belfry.plugins;

import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The name of a plugin, component or schema that is needed, and the versions of it that will do.
 */
record Requirement(String name, Optional<VersionRange> range) {
  /** Reads {@code name} or {@code name:range}. */
  static Requirement parse(String text) {
    String[] parts = Require.text(text, "requirement").split(":", 2);
    return new Requirement(
        Offer.checkName(parts[0].strip()),
        parts.length == 1
            ? Optional.empty()
            : Optional.of(
                VersionRange.parse(Require.text(parts[1], "range after " + Wording.quote(text)))));
  }

  boolean isMetBy(Offer offer) {
    return offer.name().equals(name)
        && range.map(wanted -> offer.version().filter(wanted::includes).isPresent()).orElse(true);
  }

  /** Says who wanted what and what was found, unless one of the offers will do. */
  Optional<String> complaint(Object wanter, List<Offer> offers) {
    if (offers.stream().anyMatch(this::isMetBy)) {
      return Optional.empty();
    }
    List<Offer> namesakes = offers.stream().filter(offer -> offer.name().equals(name)).toList();
    String start = wanter + " requires " + this + ", but ";
    if (namesakes.isEmpty()) {
      return Optional.of(start + "no plugin, component or schema has that name.");
    }
    return Optional.of(
        start
            + "found "
            + namesakes.stream()
                .map(offer -> offer + (offer.version().isEmpty() ? " with no version" : ""))
                .collect(Collectors.joining(" and "))
            + "."
            + namesakes.get(0).version().map(range.orElseThrow()::hint).orElse(""));
  }

  @Override
  public String toString() {
    return name + range.map(wanted -> ":" + wanted).orElse("");
  }
}
