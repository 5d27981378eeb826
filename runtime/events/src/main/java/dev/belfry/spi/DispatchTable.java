package dev.belfry.spi;

import dev.belfry.events.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The events of one schema, a {@link Row} each. A bus knows a schema by its table. */
public final class DispatchTable {
  private final Class<?> source;
  private final String name;
  private final String version;
  private final List<Row<?, ?>> rows;
  private final Map<String, Row<?, ?>> byName = new HashMap<>();

  /**
   * Makes a table.
   *
   * @param source the annotated interface
   * @param name its prefix, or else its simple name
   * @param version its version, or an empty string
   */
  public DispatchTable(Class<?> source, String name, String version, Row<?, ?>... rows) {
    this.source = source;
    this.name = name;
    this.version = version;
    this.rows = List.of(rows);
    for (Row<?, ?> row : rows) {
      byName.put(row.name(), row);
    }
  }

  /** Returns the schema's prefix, or else its simple name. */
  public String name() {
    return name;
  }

  /** Returns the event of a full name, or null. */
  public @Nullable Row<?, ?> row(String event) {
    return byName.get(event);
  }

  /** Returns the annotated interface. */
  public Class<?> source() {
    return source;
  }

  /** Returns the events, in the order of their declaration. */
  public List<Row<?, ?>> rows() {
    return rows;
  }

  /** Describes the schema. This is done on demand, so that it costs start-up nothing. */
  public Schema describe() {
    return new Schema(
        name,
        version.isEmpty() ? Optional.empty() : Optional.of(version),
        rows.stream().map(Row::describe).toList());
  }
}
