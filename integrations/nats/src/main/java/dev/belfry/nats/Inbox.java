package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.events.EventDroppedException;
import io.nats.client.Message;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads messages, and takes them to the local listeners of their events. */
final class Inbox {
  /** What a message turns out to be. */
  sealed interface Reading {}

  /** One of this bus's own, which its listeners have had, or an event that it does not know. */
  record NotForUs() implements Reading {}

  /** One that no attempt here could read. {@code newer} says that a later version wrote it. */
  record Unreadable(SharedEvent nearest, Throwable cause, boolean newer) implements Reading {
    String problem() {
      return "cannot be read: " + (cause instanceof IOException ? cause.getMessage() : cause);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Ready(SharedEvent event, @Nullable String id, @Nullable Object[] args) implements Reading {
    Ready orWithId(Supplier<String> other) {
      return id != null ? this : new Ready(event, other.get(), args);
    }
  }

  /** Why a delivery did not succeed. Unless a listener failed, the bus itself did not take it. */
  record Failure(Throwable cause, boolean ofAListener) {}

  private static final Reading NOT_FOR_US = new NotForUs();

  /** The events that are received, by subject. */
  final Map<String, SharedEvent> events;

  final String prefix;
  private final Codec codec;

  /** The names that the receiving buses declare, shared or not. */
  private final Set<String> declared;

  Inbox(Map<String, SharedEvent> events, String prefix, Codec codec) {
    this.events = events;
    this.prefix = prefix;
    this.codec = codec;
    this.declared =
        schemas().stream()
            .flatMap(shared -> shared.bus.schemas().stream())
            .flatMap(schema -> schema.events().stream())
            .map(event -> event.name())
            .collect(Collectors.toSet());
  }

  List<SharedSchema> schemas() {
    return events.values().stream().map(event -> event.schema).distinct().toList();
  }

  /** Reads a message. One that has been sent again from the dead letters is never taken as own. */
  Reading read(Message message, boolean sentAgain) {
    SharedEvent event = events.get(message.getSubject());
    if (event == null) {
      return readUnknown(message);
    }
    boolean newer = false;
    try {
      Envelope envelope = new Envelope(message, codec);
      if (!sentAgain && event.source.equals(envelope.attribute("source"))) {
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
    String type = envelope.attribute("type");
    if (type == null || !"1.0".equals(envelope.attribute("specversion"))) {
      throw new IOException("it is no CloudEvent 1.0, which has a specversion and a type");
    }
    event.schema.checkVersion(envelope);
    if (type.equals(event.name)) {
      return new Ready(event, envelope.attribute("id"), event.decode(envelope));
    }
    if (declared.contains(type)) {
      throw new IOException("its type is '" + type + "', which belongs on another subject");
    }
    if (event.schema.isOlderThan(envelope.version())) {
      return NOT_FOR_US;
    }
    throw noSuchEvent(type, event);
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
          return event.schema.knowsVersionOf(new Envelope(message, codec))
              ? new Unreadable(event, noSuchEvent(name, event), false)
              : NOT_FOR_US;
        } catch (IOException | IllegalArgumentException noCloudEvent) {
          return NOT_FOR_US;
        }
      }
    }
    return NOT_FOR_US;
  }

  private static IOException noSuchEvent(String type, SharedEvent nearest) {
    return new IOException(
        "its type is '"
            + type
            + "', which schema '"
            + nearest.schema.schema.name()
            + "'"
            + nearest.schema.version.map(known -> " " + known).orElse("")
            + " does not have");
  }

  /**
   * Delivers an event. The future gives null for success, and a failure has been reported by then.
   */
  CompletableFuture<@Nullable Failure> deliver(Ready ready, int attempt) {
    SharedEvent event = ready.event;
    try {
      return event
          .relay
          .deliver(event.name, ready.args, ready.id, attempt)
          .handle((done, thrown) -> thrown == null ? null : failure(event, thrown));
    } catch (RuntimeException | Error e) {
      event.report("an event was not delivered: " + e, e);
      return CompletableFuture.completedFuture(
          new Failure(e, !(e instanceof IllegalStateException)));
    }
  }

  private static Failure failure(SharedEvent event, Throwable thrown) {
    Throwable cause =
        thrown instanceof CompletionException
            ? Objects.requireNonNullElse(thrown.getCause(), thrown)
            : thrown;
    // A listener may throw the drop of another event, which it has emitted.
    boolean dropped =
        cause instanceof EventDroppedException
            && String.valueOf(cause.getMessage()).contains("'" + event.name + "'");
    return new Failure(cause, !dropped);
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
