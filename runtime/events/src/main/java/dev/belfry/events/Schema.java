package dev.belfry.events;

import dev.belfry.codec.DataType;
import java.util.List;
import java.util.Optional;

/**
 * What an {@code @Events} interface declares.
 *
 * @param name the prefix of its events, or else the interface's simple name
 * @param version the version given in {@code @Events}, if any
 * @param events its events, in the order of their declaration
 */
public record Schema(String name, Optional<String> version, List<Entry> events) {
  /** Copies the list. */
  public Schema {
    events = List.copyOf(events);
  }

  /** Finds an event by its full name. */
  public Optional<Entry> event(String name) {
    return events.stream().filter(event -> event.name().equals(name)).findFirst();
  }

  /**
   * One declared event.
   *
   * @param name its full name
   * @param description its Javadoc as plain text, or an empty string
   * @param parameters its parameters, in order
   * @param hasAnswers whether its listeners answer
   */
  public record Entry(
      String name, String description, List<Parameter> parameters, boolean hasAnswers) {
    /** Copies the list. */
    public Entry {
      parameters = List.copyOf(parameters);
    }
  }

  /**
   * One parameter of an event.
   *
   * @param name its name in the interface
   * @param type its type, with each wildcard replaced by its upper bound
   */
  public record Parameter(String name, DataType<?> type) {}
}
