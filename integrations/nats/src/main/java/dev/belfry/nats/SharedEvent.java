package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.EventFormat;
import dev.belfry.messages.format.SharedSchema;
import dev.belfry.messages.format.Shares;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One event that crosses the bridge, on its subject. */
final class SharedEvent {
  final EventFormat format;
  final Relay relay;
  final String name;
  final String subject;
  final SharedSchema schema;

  /** Names it among the events of all buses. */
  final String onItsBus;

  private SharedEvent(EventFormat format, String prefix) {
    this.format = format;
    this.relay = format.relay();
    this.name = format.name();
    this.subject = Subjects.checkSubject(prefix + "." + name, "event's subject");
    this.schema = format.schema();
    this.onItsBus = relay.origin() + " " + subject;
  }

  /** Returns the events by subject. */
  static Map<String, SharedEvent> of(Shares shares, String prefix, Codec codec) {
    Map<String, SharedEvent> events = new LinkedHashMap<>();
    shares.events(codec, "a bridge", NatsBridge::warn).values().stream()
        .map(format -> new SharedEvent(format, prefix))
        .forEach(event -> events.put(event.subject, event));
    return events;
  }

  /** Tells whether it has a listener on its bus, and none that it is being held for. */
  boolean isHeardHere() {
    return relay.hasListener(name) && !DurableEvent.isHeldByAny(relay, name);
  }

  byte[] encode(String id, List<@Nullable Object> args) {
    try {
      return format.encode(id, args);
    } catch (IOException e) {
      throw failure(String.valueOf(e.getMessage()), e.getCause());
    }
  }

  BridgeException failure(String problem, @Nullable Throwable cause) {
    return new BridgeException(subject, problem, cause);
  }

  void reportUndelivered(Throwable cause) {
    report("an event was not delivered: " + cause, cause);
  }

  /** Tells the bus's error listeners, or else the log. */
  BridgeException report(String problem, @Nullable Throwable cause) {
    return report(subject, problem, cause);
  }

  /** Like {@link #report(String, Throwable)}, for a message on another subject. */
  BridgeException report(String about, String problem, @Nullable Throwable cause) {
    BridgeException failure = new BridgeException(about, problem, cause);
    schema.bus().report(new ListenerFailure(name, "the NATS bridge", failure));
    return failure;
  }
}
