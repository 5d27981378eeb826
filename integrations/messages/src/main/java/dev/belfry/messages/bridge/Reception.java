package dev.belfry.messages.bridge;

import dev.belfry.messages.bridge.Reading.NotForUs;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.bridge.Reading.Unreadable;
import dev.belfry.messages.format.Envelope;
import dev.belfry.messages.format.SharedSchema;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The events that a bridge receives, and what it makes of a message. */
public final class Reception {
  public static final Reading NOT_FOR_US = new NotForUs();

  public final List<SharedEvent> events;

  /** The name that the workers share, or null if each hears every event. */
  final @Nullable String group;

  /** The names that the receiving buses declare, shared or not. */
  private final Set<String> declared;

  /** Opens a message's envelope. */
  public interface Opener {
    Envelope open() throws IOException;
  }

  public Reception(List<SharedEvent> events, @Nullable String group) {
    this.events = events;
    this.group = group;
    this.declared =
        schemas().stream()
            .flatMap(shared -> shared.bus().schemas().stream())
            .flatMap(schema -> schema.events().stream())
            .map(event -> event.name())
            .collect(Collectors.toSet());
  }

  public List<SharedSchema> schemas() {
    return events.stream().map(event -> event.schema).distinct().toList();
  }

  /** Tells whether the groups that a message names have heard it for this one. */
  public boolean hasHeard(@Nullable List<String> heardBy) {
    return group != null && heardBy != null && heardBy.contains(group);
  }

  public boolean declares(String name) {
    return declared.contains(name);
  }

  /**
   * Reads a message that should be of an event.
   *
   * @param sentAgain whether it is for this group alone, and so is never taken as own
   * @param unheard whether its sender has had no listener for it
   */
  public Reading read(SharedEvent event, Opener message, boolean sentAgain, boolean unheard) {
    boolean newer = false;
    try {
      Envelope envelope = message.open();
      boolean wantedBack = sentAgain || (group != null && unheard);
      if (!wantedBack && event.format.source().equals(envelope.attribute("source"))) {
        return NOT_FOR_US;
      }
      try {
        return read(event, envelope);
      } catch (IOException | RuntimeException e) {
        newer = event.schema.isOlderThan(envelope.version());
        throw e;
      }
    } catch (IOException | RuntimeException | Error e) {
      return new Unreadable(event, e, newer);
    }
  }

  private Reading read(SharedEvent event, Envelope envelope) throws IOException {
    String type = event.format.typeOf(envelope);
    if (type.equals(event.name)) {
      return new Ready(
          event,
          envelope.attribute("source"),
          envelope.attribute("id"),
          event.format.decode(envelope),
          event.format.traces().of(envelope));
    }
    if (declared.contains(type)) {
      throw new IOException("its type is '" + type + "', which belongs on another subject");
    }
    if (event.schema.isOlderThan(envelope.version())) {
      return NOT_FOR_US;
    }
    throw event.schema.noSuchEvent(type);
  }

  /** An event that is not received is somebody else's, unless it claims to be of a schema here. */
  public Reading readUnknown(String name, Opener message) {
    if (declared.contains(name)) {
      return NOT_FOR_US;
    }
    for (SharedEvent event : events) {
      if (event.schema.couldHave(name)) {
        try {
          return event.schema.knowsVersionOf(message.open())
              ? new Unreadable(event, event.schema.noSuchEvent(name), false)
              : NOT_FOR_US;
        } catch (IOException | IllegalArgumentException noCloudEvent) {
          return NOT_FOR_US;
        }
      }
    }
    return NOT_FOR_US;
  }

  /** Reports a failure that concerns no one event, to each bus that would have heard of it. */
  public void reportToAll(String problem, @Nullable Throwable cause) {
    Set<String> told = new HashSet<>();
    events.stream()
        .filter(event -> told.add(event.relay.origin()))
        .forEach(event -> event.report(problem, cause));
  }
}
