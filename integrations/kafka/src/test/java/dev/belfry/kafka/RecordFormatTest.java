package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Waiting;
import io.cloudevents.CloudEvent;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.kafka.CloudEventDeserializer;
import io.cloudevents.kafka.CloudEventSerializer;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records as other programs write and read them. */
@Tag("slow")
class RecordFormatTest extends WithKafka {
  @Test
  void sdkReadsOurRecordWhoseKeyIsTheKeysText() {
    publish(
        emit -> {
          emit.paid("Zo\u00eb", 7);
          emit.noted("no key");
        });

    List<ConsumerRecord<String, CloudEvent>> records = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(
            kafka.settings(), new StringDeserializer(), new CloudEventDeserializer())) {
      consumer.assign(List.of(new TopicPartition(topic, 0)));
      consumer.seekToBeginning(consumer.assignment());
      Waiting.until(
          () -> {
            consumer.poll(PAUSE).forEach(records::add);
            return records.size() == 2;
          });
    }

    assertThat(records).map(ConsumerRecord::key).containsExactly("Zo\u00eb", null);
    CloudEvent event = records.get(0).value();
    assertThat(event.getType()).isEqualTo("account.paid");
    assertThat(event.getExtension("schemaversion")).isEqualTo("1.0.0");
    assertThat(event.getData().toBytes())
        .asString(UTF_8)
        .isEqualTo("{\"account\":\"Zo\u00eb\",\"number\":7}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BINARY", "STRUCTURED"})
  void recordThatTheSdkWroteIsHeardWithItsId(String encoding) {
    List<String> ids = new CopyOnWriteArrayList<>();
    build(worker(event -> ids.add(event.id())));
    CloudEventSerializer serializer = new CloudEventSerializer();
    serializer.configure(
        Map.of(
            CloudEventSerializer.ENCODING_CONFIG,
            encoding,
            CloudEventSerializer.EVENT_FORMAT_CONFIG,
            "application/cloudevents+json"),
        false);

    try (var producer = new KafkaProducer<>(kafka.settings(), new StringSerializer(), serializer)) {
      producer.send(
          new ProducerRecord<>(
              topic,
              "a",
              CloudEventBuilder.v1()
                  .withId("100%25 + 1")
                  .withSource(URI.create("/till"))
                  .withType("account.paid")
                  .withData("application/json", "{\"account\":\"a\",\"number\":7}".getBytes(UTF_8))
                  .build()));
    }
    awaitSettled();

    assertThat(heard).containsExactly(7);
    assertThat(ids).containsExactly("100%25 + 1");
  }

  @Test
  void noRecordStopsThePartition() {
    KafkaBridge bridge = build(worker());
    String paid = payment("a", 1).value();
    try (var producer = foreigner(Map.of())) {
      producer.send(new ProducerRecord<>(topic, "a tombstone", null));
      for (String value :
          List.of(
              "",
              "no JSON",
              "{\"no\":\"envelope\"}",
              paid.replace("\"number\":1", "\"number\":\"one\""),
              paid.replace("account.paid", "com.example.other"),
              paid.replace("\"account.paid\"", "\"account.frozen\",\"schemaversion\":\"1.1.0\""))) {
        producer.send(new ProducerRecord<>(topic, "a", value));
      }
      ProducerRecord<String, String> odd = payment("a", 2);
      odd.headers().add("content-type", null).add("Belfry-Heard-By", null);
      producer.send(odd);
    }
    awaitSettled();

    assertThat(heard).containsExactly(2);
    assertThat(bridge.deadLetters())
        .map(DeadLetter::offset)
        .containsExactlyInAnyOrder(1L, 2L, 3L, 4L);
    assertThat(errors).hasSize(4).allMatch(error -> error.getMessage().contains("cannot be read"));
    assertThat(log.messages()).singleElement().asString().contains("passes over 'account.frozen'");
  }
}
