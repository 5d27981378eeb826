package dev.belfry.messages.format;

import dev.belfry.codec.Codec;
import dev.belfry.events.Emitter;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import dev.belfry.messages.EventData;
import dev.belfry.plugins.VersionRange;
import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Which events of which emitters have been chosen, and which other versions of them are read. */
public final class Shares {
  private record Share(Emitter<?> emitter, Relay relay) {}

  private final List<Share> shares = new ArrayList<>();
  private final Map<Schema, List<SharedSchema.Accepted>> accepted = new HashMap<>();

  public void add(Emitter<?> emitter, String pattern) {
    shares.add(new Share(emitter, Relay.of(emitter, pattern)));
  }

  public void accept(Emitter<?> emitter, String versions, Consumer<EventData> upgrade) {
    Require.that(emitter != null && upgrade != null, "The emitter or the upgrade is null.");
    SharedSchema.Accepted range = new SharedSchema.Accepted(VersionRange.parse(versions), upgrade);
    accepted.computeIfAbsent(emitter.schema(), schema -> new ArrayList<>()).add(range);
  }

  public boolean isEmpty() {
    return shares.isEmpty();
  }

  /** Tells whether each emitter whose versions are accepted has been added too. */
  public boolean coversAccepted() {
    return shares.stream()
        .map(share -> share.emitter.schema())
        .toList()
        .containsAll(accepted.keySet());
  }

  /**
   * Returns the events by name.
   *
   * @param owner what is being built, such as "a bridge"
   */
  public Map<String, EventFormat> events(Codec codec, String owner, Consumer<String> warnings) {
    Map<Emitter<?>, SharedSchema> schemas = new HashMap<>();
    Map<String, EventFormat> events = new LinkedHashMap<>();
    for (Share share : shares) {
      SharedSchema schema =
          schemas.computeIfAbsent(
              share.emitter,
              emitter ->
                  new SharedSchema(
                      emitter.schema(),
                      emitter.bus(),
                      accepted.getOrDefault(emitter.schema(), List.of()),
                      warnings));
      for (Schema.Entry entry : share.relay.events()) {
        EventFormat known =
            events.putIfAbsent(entry.name(), new EventFormat(schema, share.relay, entry, codec));
        if (known != null && !known.relay().origin().equals(share.relay.origin())) {
          throw new IllegalArgumentException(
              "Event '" + entry.name() + "' is shared from two buses. Give each " + owner + ".");
        }
      }
    }
    warnOfMadeUpNames(events.values(), owner, warnings);
    return events;
  }

  private static void warnOfMadeUpNames(
      Collection<EventFormat> events, String owner, Consumer<String> warnings) {
    String affected =
        events.stream()
            .flatMap(
                event ->
                    event
                        .madeUpName()
                        .map(name -> "'" + event.name() + "' (" + name + ")")
                        .stream())
            .collect(Collectors.joining(", "));
    if (!affected.isEmpty()) {
      warnings.accept(
          "The messages of "
              + owner
              + " will have parameter names that a compiler has made up: "
              + affected
              + ". Declare those methods again in the schema with names of your own, or compile the"
              + " interface that they come from with -parameters.");
    }
  }
}
