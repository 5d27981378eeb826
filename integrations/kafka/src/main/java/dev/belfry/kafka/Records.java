package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.messages.bridge.Outgoing;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Reading;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.format.Envelope;
import dev.belfry.messages.format.EventFormat;
import dev.belfry.support.Wording;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Turns messages into records and back, by the Kafka binding of CloudEvents. */
final class Records {
  private static final Header STRUCTURED =
      new RecordHeader("content-type", "application/cloudevents+json".getBytes(UTF_8));
  private static final int MOST_WARNINGS = 100;

  private final Reception reception;
  private final Map<String, SharedEvent> events = new HashMap<>();
  private final String group;
  private final Codec codec;
  private final Set<String> warnedOf = new HashSet<>();

  Records(Reception reception, String group, Codec codec) {
    this.reception = reception;
    this.group = group;
    this.codec = codec;
    reception.events.forEach(event -> events.put(event.name, event));
  }

  static ProducerRecord<byte[], byte[]> of(
      Outgoing message, @Nullable Integer partition, boolean compacted) {
    String key = message.key();
    if (compacted && message.marks().containsKey(OwnGroups.FOR)) {
      key = apart(message.id());
    }
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            message.event().address,
            partition,
            key == null ? null : key.getBytes(UTF_8),
            message.bytes());
    record.headers().add(STRUCTURED);
    message
        .marks()
        .forEach(
            (name, values) ->
                values.forEach(value -> record.headers().add(name, value.getBytes(UTF_8))));
    return record;
  }

  /**
   * Returns the key of a record for one group, which must not replace a newer one when its topic is
   * compacted.
   */
  static String apart(String unique) {
    return "belfry-again " + unique;
  }

  /** Returns the last value of a header, whose name may be in any case. */
  static @Nullable String header(Header[] headers, String name) {
    for (int i = headers.length - 1; i >= 0; i--) {
      if (headers[i].key().equalsIgnoreCase(name) && headers[i].value() != null) {
        return new String(headers[i].value(), UTF_8);
      }
    }
    return null;
  }

  /** Reads a record, on the polling thread. */
  Reading read(ConsumerRecord<byte[], byte[]> record, Header[] headers) {
    String addressee = header(headers, OwnGroups.FOR);
    boolean tombstone = record.value() == null && header(headers, "ce_specversion") == null;
    if (tombstone
        || (addressee != null ? !addressee.equals(group) : reception.hasHeard(heardBy(headers)))) {
      return Reception.NOT_FOR_US;
    }
    try {
      Envelope envelope =
          new Envelope(
              record.value() == null ? new byte[0] : record.value(),
              name -> attribute(headers, name),
              codec);
      String type = envelope.attribute("type");
      if (type == null) {
        throw new IOException(EventFormat.NO_CLOUD_EVENT);
      }
      SharedEvent event = events.get(type);
      return event != null
          ? reception.read(
              event, () -> envelope, addressee != null, header(headers, OwnGroups.UNHEARD) != null)
          : readUnknown(type, envelope);
    } catch (IOException | RuntimeException | Error e) {
      return new Reading.Unreadable(reception.events.get(0), e, false);
    }
  }

  /**
   * No other worker of the group is given a record, so one that may be wanted there is not silently
   * lost.
   */
  private Reading readUnknown(String type, Envelope envelope) {
    Reading reading = reception.readUnknown(type, () -> envelope);
    if (reading instanceof Reading.NotForUs
        && !reception.declares(type)
        && reception.schemas().stream().anyMatch(schema -> schema.couldHave(type))
        && warnedOf.size() < MOST_WARNINGS
        && warnedOf.add(type)) {
      KafkaBridge.MEDIUM.warn(
          "Group "
              + group
              + " passes over "
              + Wording.quote(type)
              + ", which this worker's schema does not have. Upgrade all its workers before a sender emits an event that they should hear.");
    }
    return reading;
  }

  private static @Nullable List<String> heardBy(Header[] headers) {
    return header(headers, OwnGroups.HEARD_BY) == null
        ? null
        : Stream.of(headers)
            .filter(header -> header.key().equals(OwnGroups.HEARD_BY) && header.value() != null)
            .map(header -> new String(header.value(), UTF_8))
            .toList();
  }

  /** An envelope asks as HTTP spells it: with a hyphen, and for a value that is percent-encoded. */
  private static @Nullable String attribute(Header[] headers, String name) {
    if (!name.startsWith("ce-")) {
      return header(headers, name);
    }
    String value = header(headers, "ce_" + name.substring(3));
    if (value == null && name.startsWith("ce-trace")) {
      value = header(headers, name.substring(3)); // Where other producers put their trace.
    }
    return value == null ? null : value.replace("%", "%25");
  }
}
