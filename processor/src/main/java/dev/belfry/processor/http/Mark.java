package dev.belfry.processor.http;

import dev.belfry.processor.Annotated;
import dev.belfry.processor.http.ClientModel.Role;
import java.util.Locale;
import java.util.Set;

/**
 * What an annotation such as {@code @Query} says.
 *
 * @param name empty if it gives none
 * @param join empty if items are not joined
 */
record Mark(Role role, String name, String join, boolean encoded, boolean nameOnly) {
  static Mark plain(Role role) {
    return new Mark(role, "", "", false, false);
  }

  static Mark of(Annotated mark) {
    Role role = Role.valueOf(mark.name().substring(1).toUpperCase(Locale.ROOT));
    return new Mark(
        role,
        role == Role.BODY ? "" : mark.string("value"),
        Set.of(Role.QUERY, Role.FIELD, Role.HEADER).contains(role) ? mark.string("join") : "",
        Set.of(Role.QUERY, Role.FIELD, Role.PATH).contains(role)
            && mark.value("encoded", Boolean.class),
        role == Role.QUERY && mark.value("nameOnly", Boolean.class));
  }

  /** Tells whether maps and records in its value are sent as {@code a[b]=v}. */
  boolean nests() {
    return (role == Role.QUERY || role == Role.FIELD) && join.isEmpty() && !nameOnly;
  }
}
