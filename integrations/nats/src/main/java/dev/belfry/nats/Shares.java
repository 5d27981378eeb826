package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.events.Emitter;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a bridge has been asked to carry. */
final class Shares {
  private record Share(Emitter<?> emitter, Relay relay) {}

  private final List<Share> sent = new ArrayList<>();
  private final List<Share> received = new ArrayList<>();
  private final Map<Schema, List<SharedSchema.Accepted>> accepted = new HashMap<>();

  void send(Emitter<?> emitter, String pattern) {
    sent.add(new Share(emitter, Relay.of(emitter, pattern)));
  }

  void receive(Emitter<?> emitter, String pattern) {
    received.add(new Share(emitter, Relay.of(emitter, pattern)));
  }

  void accept(Emitter<?> emitter, SharedSchema.Accepted versions) {
    accepted.computeIfAbsent(emitter.schema(), schema -> new ArrayList<>()).add(versions);
  }

  boolean receivesAny() {
    return !received.isEmpty();
  }

  void check() {
    NatsBridge.require(
        !sent.isEmpty() || receivesAny(), "A bridge needs something to carry. Add share(emitter).");
    NatsBridge.require(
        received.stream()
            .map(share -> share.emitter.schema())
            .toList()
            .containsAll(accepted.keySet()),
        "Versions are accepted for an emitter that the bridge does not receive. Add receive or share.");
  }

  /** Returns the events that are sent, by subject. */
  Map<String, SharedEvent> sent(String prefix, Codec codec) {
    return events(sent, prefix, codec);
  }

  /** Returns the events that are received, by subject. */
  Map<String, SharedEvent> received(String prefix, Codec codec) {
    return events(received, prefix, codec);
  }

  private Map<String, SharedEvent> events(List<Share> shares, String prefix, Codec codec) {
    Map<Emitter<?>, SharedSchema> schemas = new HashMap<>();
    Map<String, SharedEvent> events = new LinkedHashMap<>();
    for (Share share : shares) {
      SharedSchema schema =
          schemas.computeIfAbsent(
              share.emitter,
              emitter ->
                  new SharedSchema(
                      emitter.schema(),
                      emitter.bus(),
                      accepted.getOrDefault(emitter.schema(), List.of())));
      for (Schema.Entry entry : share.relay.events()) {
        SharedEvent event = new SharedEvent(schema, share.relay, entry, prefix, codec);
        SharedEvent known = events.putIfAbsent(event.subject, event);
        NatsBridge.require(
            known == null || known.relay.origin().equals(share.relay.origin()),
            "Event '" + event.name + "' is shared from two buses. Give each a bridge.");
      }
    }
    return events;
  }
}
