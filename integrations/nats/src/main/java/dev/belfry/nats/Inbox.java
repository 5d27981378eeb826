package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Envelope;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.SharedSchema;
import io.nats.client.Message;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads messages, and takes them to the local listeners of their events. */
final class Inbox {
  /** What a message turns out to be. */
  sealed interface Reading {}

  /**
   * One that this bus or its group has heard where it was emitted, or an event that it does not
   * know.
   */
  record NotForUs() implements Reading {}

  /** One that no attempt here could read. {@code newer} says that a later version wrote it. */
  record Unreadable(SharedEvent nearest, Throwable cause, boolean newer) implements Reading {
    String problem() {
      return Retries.unreadable(cause);
    }
  }

  /** One that can be delivered. {@code source} names its sender. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Ready(
      SharedEvent event,
      @Nullable String source,
      @Nullable String id,
      @Nullable Object[] args,
      Map<String, String> trace)
      implements Reading {
    /** Returns what its deliveries share, or null if this bus has emitted it. */
    @Nullable String identity(String knownId) {
      if (event.format.source().equals(source)) {
        return null;
      }
      // Belfry's ids are unique whoever sends them. Another producer's are so only among its own.
      return source == null || (source.startsWith("urn:uuid:") && startsWithAUuid(knownId))
          ? knownId
          : source + " " + knownId;
    }

    private static boolean startsWithAUuid(String id) {
      return id.length() > 37
          && id.charAt(8) == '-'
          && id.charAt(23) == '-'
          && id.charAt(36) == '-';
    }
  }

  private static final Reading NOT_FOR_US = new NotForUs();

  /** The events that are received, by subject. */
  final Map<String, SharedEvent> events;

  final String prefix;
  private final @Nullable String group;
  private final Codec codec;

  /** The names that the receiving buses declare, shared or not. */
  private final Set<String> declared;

  Inbox(Map<String, SharedEvent> events, String prefix, @Nullable String group, Codec codec) {
    this.group = group;
    this.events = events;
    this.prefix = prefix;
    this.codec = codec;
    this.declared =
        schemas().stream()
            .flatMap(shared -> shared.bus().schemas().stream())
            .flatMap(schema -> schema.events().stream())
            .map(event -> event.name())
            .collect(Collectors.toSet());
  }

  List<SharedSchema> schemas() {
    return events.values().stream().map(event -> event.schema).distinct().toList();
  }

  /** Reads a message. One that has been sent again from the dead letters is never taken as own. */
  Reading read(Message message, boolean sentAgain) {
    if (!sentAgain && group != null && OwnGroups.hasHeard(group, message.getHeaders())) {
      return NOT_FOR_US;
    }
    SharedEvent event = events.get(message.getSubject());
    if (event == null) {
      return readUnknown(message);
    }
    boolean newer = false;
    try {
      Envelope envelope = envelope(message);
      boolean wantedBack =
          sentAgain
              || (group != null
                  && message.hasHeaders()
                  && message.getHeaders().containsKey(OwnGroups.UNHEARD));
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

  /** A subject that is not shared is somebody else's, unless it claims to be of a schema here. */
  private Reading readUnknown(Message message) {
    String subject = message.getSubject();
    String name = subject.startsWith(prefix + ".") ? subject.substring(prefix.length() + 1) : "";
    if (declared.contains(name)) {
      return NOT_FOR_US;
    }
    for (SharedEvent event : events.values()) {
      if (event.schema.couldHave(name)) {
        try {
          return event.schema.knowsVersionOf(envelope(message))
              ? new Unreadable(event, event.schema.noSuchEvent(name), false)
              : NOT_FOR_US;
        } catch (IOException | IllegalArgumentException noCloudEvent) {
          return NOT_FOR_US;
        }
      }
    }
    return NOT_FOR_US;
  }

  private Envelope envelope(Message message) throws IOException {
    return new Envelope(message.getData(), name -> header(message, name), codec);
  }

  private static @Nullable String header(Message message, String name) {
    Headers headers = message.getHeaders();
    if (headers == null) {
      return null;
    }
    String exact = headers.getFirst(name);
    return exact != null
        ? exact
        : headers.keySet().stream()
            .filter(name::equalsIgnoreCase)
            .findFirst()
            .map(headers::getFirst)
            .orElse(null);
  }

  /** Delivers an event at most once. Any failure is reported. */
  @SuppressWarnings("FutureReturnValueIgnored") // The bus has reported what it fails with.
  void deliverOnce(Ready ready) {
    SharedEvent event = ready.event;
    try {
      event.format.traces().within(ready.trace, () -> deliver(ready));
    } catch (Throwable e) {
      event.reportUndelivered(e);
    }
  }

  private static CompletableFuture<?> deliver(Ready ready) {
    SharedEvent event = ready.event;
    String id = ready.id;
    String identity = id == null ? null : ready.identity(id);
    return id == null || identity == null || identity.equals(id)
        ? event.relay.deliver(event.name, ready.args, id, 1)
        : DurableEvent.deliverForeign(event.relay, event.name, ready.args, id, identity);
  }

  /** Reports a failure that concerns no one event, to each bus that would have heard of it. */
  void reportToAll(String problem, @Nullable Throwable cause) {
    Set<String> told = new HashSet<>();
    events.values().stream()
        .filter(event -> told.add(event.relay.origin()))
        .forEach(event -> event.report(problem, cause));
  }

  /** Reports a failure that concerns one message. */
  void report(String subject, String problem, @Nullable Throwable cause) {
    events.getOrDefault(subject, events.values().iterator().next()).report(subject, problem, cause);
  }
}
