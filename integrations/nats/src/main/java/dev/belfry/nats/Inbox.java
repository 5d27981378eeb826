package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Reading;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Envelope;
import io.nats.client.Message;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads messages, and takes them to the local listeners of their events. */
final class Inbox {
  /** The events that are received, by subject. */
  final Map<String, SharedEvent> events = new LinkedHashMap<>();

  final Reception reception;
  final String prefix;
  private final Codec codec;

  Inbox(Reception reception, String prefix, Codec codec) {
    this.reception = reception;
    this.prefix = prefix;
    this.codec = codec;
    reception.events.forEach(event -> events.put(event.address, event));
  }

  /** Reads a message. One that has been sent again from the dead letters is never taken as own. */
  Reading read(Message message, boolean sentAgain) {
    Headers headers = message.getHeaders();
    if (!sentAgain && headers != null && reception.hasHeard(headers.get(OwnGroups.HEARD_BY))) {
      return Reception.NOT_FOR_US;
    }
    String subject = message.getSubject();
    SharedEvent event = events.get(subject);
    if (event == null) {
      String name = subject.startsWith(prefix + ".") ? subject.substring(prefix.length() + 1) : "";
      return reception.readUnknown(name, () -> envelope(message));
    }
    boolean unheard = headers != null && headers.containsKey(OwnGroups.UNHEARD);
    return reception.read(event, () -> envelope(message), sentAgain, unheard);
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
    SharedEvent event = ready.event();
    try {
      event.format.traces().within(ready.trace(), () -> deliver(ready));
    } catch (Throwable e) {
      event.reportUndelivered(e);
    }
  }

  private static CompletableFuture<?> deliver(Ready ready) {
    SharedEvent event = ready.event();
    String id = ready.id();
    String identity = id == null ? null : ready.identity(id);
    return id == null || identity == null || identity.equals(id)
        ? event.relay.deliver(event.name, ready.args(), id, 1)
        : DurableEvent.deliverForeign(event.relay, event.name, ready.args(), id, identity);
  }

  /** Reports a failure that concerns no one event, to each bus that would have heard of it. */
  void reportToAll(String problem, @Nullable Throwable cause) {
    reception.reportToAll(problem, cause);
  }

  /** Reports a failure that concerns one message. */
  void report(String subject, String problem, @Nullable Throwable cause) {
    events.getOrDefault(subject, events.values().iterator().next()).report(subject, problem, cause);
  }
}
