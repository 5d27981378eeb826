package dev.belfry.outbox;

/**
 * The tables' full names. A statement never relies on its connection's schema, which the
 * application may change.
 *
 * @param qualifier the quoted schema and a dot
 */
record TableNames(String qualifier, String prefix) {
  static final String DEFAULT_PREFIX = "belfry_";

  String of(String table) {
    return qualifier + prefix + table;
  }

  String events() {
    return of("outbox");
  }

  String lanes() {
    return of("outbox_lanes");
  }

  String finished() {
    return of("outbox_finished");
  }

  /** Puts these names into a shipped statement. An index lies in its table's schema by itself. */
  String applyTo(String statement) {
    String[] parts = statement.split(DEFAULT_PREFIX, -1);
    StringBuilder applied = new StringBuilder(parts[0]);
    for (int i = 1; i < parts.length; i++) {
      applied.append(parts[i].matches("(?s)\\w+_by_.*") ? prefix : of("")).append(parts[i]);
    }
    return applied.toString();
  }
}
