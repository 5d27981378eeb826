package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class DeadLetterTest extends WithKafka {
  @Test
  void letterKeepsItsBytesEvenAtTheLargestSizeUntilItIsDiscarded() {
    KafkaBridge bridge = build(worker());
    byte[] noise = new byte[1_048_000];
    new Random(1).nextBytes(noise);
    try (var producer =
        new KafkaProducer<>(kafka.settings(), new StringSerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(topic, "big", noise));
    }
    awaitSettled();

    DeadLetter letter = bridge.deadLetters().findFirst().orElseThrow();
    assertThat(letter.data()).isEqualTo(noise);
    assertThat(List.of(letter.topic(), letter.partition(), letter.offset(), letter.key()))
        .containsExactly(topic, 0, 0L, Optional.of("big"));
    assertThat(bridge.deadLetterCount()).isOne();
    assertThatThrownBy(() -> build(worker().group("other")).discard(letter))
        .isInstanceOf(IllegalArgumentException.class);
    bridge.discard(letter);
    assertThat(bridge.deadLetterCount()).isZero();
    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void recordStaysUnfinishedAndHoldsItsKeyWhileItsLetterIsRefused() {
    String letters = kafka.newTopic(1, Map.of("max.message.bytes", "100"));
    KafkaBridge bridge =
        build(worker(failingOn(n -> n == 0)).maxDeliveries(1).deadLetterTopic(letters));
    publish(0, 4, 2);
    Waiting.until(
        () ->
            heard.size() == 2
                && errors.stream()
                    .anyMatch(error -> error.getMessage().contains("stays unfinished")));
    assertThat(heard).containsExactly(1, 3);
    assertThat(bridge.trouble()).get().asString().contains("dead letter");
    assertThat(kafka.committed(topic, group)).isEqualTo(Map.of(0, 0L));

    AlterConfigOp raise =
        new AlterConfigOp(new ConfigEntry("max.message.bytes", "100000"), AlterConfigOp.OpType.SET);
    KafkaCluster.get(
        kafka
            .admin
            .incrementalAlterConfigs(
                Map.of(new ConfigResource(ConfigResource.Type.TOPIC, letters), List.of(raise)))
            .all());
    awaitSettled();

    assertThat(heard).containsExactly(1, 3, 2);
    assertThat(bridge.deadLetterCount()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"delete", "compact"})
  void letterThatIsSentAgainKeepsItsKeyUnlessItWouldReplaceANewerRecord(String policy) {
    newTopic(1, Map.of("cleanup.policy", policy));
    AtomicBoolean broken = new AtomicBoolean(true);
    KafkaBridge bridge =
        build(worker(failingOn(n -> n == 0 && broken.getAndSet(false))).maxDeliveries(1));
    publish(0, 2, 1);
    awaitSettled();

    bridge.deadLetters().forEach(bridge::resend);
    awaitSettled();

    assertThat(heard).containsExactly(1, 0);
    try (var reader =
        new KafkaConsumer<>(kafka.settings(), new StringDeserializer(), new StringDeserializer())) {
      reader.assign(List.of(new TopicPartition(topic, 0)));
      reader.seek(new TopicPartition(topic, 0), 2);
      assertThat(reader.poll(Duration.ofSeconds(30)))
          .singleElement()
          .matches(again -> again.key().equals("k0") == policy.equals("delete"));
    }
  }

  @Test
  void attemptsAreCountedAfreshByThePartitionsNextOwner() {
    List<Integer> attempts = new CopyOnWriteArrayList<>();
    KafkaBridge first = build(worker(failingOn(n -> true)).maxDeliveries(100_000));
    publish(0, 1, 1);
    Waiting.until(() -> errors.size() > 2);
    first.close();

    build(worker(event -> attempts.add(event.attempt())));
    awaitSettled();

    assertThat(attempts).containsExactly(1);
  }

  /** The letter is a sample of format 1, which must never change. */
  @Test
  void storedSampleIsListedAndSentAgain() {
    KafkaBridge bridge = build(worker().group("billing"));
    var letter =
        new ProducerRecord<>(
            topic + ".billing.dead",
            "billing " + topic + "-0-41-1797000000000",
            payment("a", 7).value());
    Map.of(
            "Format",
            "1",
            "Group",
            "billing",
            "Topic",
            topic,
            "Partition",
            "0",
            "Offset",
            "41",
            "Key",
            "a",
            "Cause",
            "It failed.")
        .forEach(
            (name, value) -> letter.headers().add("Belfry-Dead-" + name, value.getBytes(UTF_8)));
    try (var producer = foreigner(Map.of())) {
      producer.send(letter);
    }

    DeadLetter read = bridge.deadLetters().findFirst().orElseThrow();
    assertThat(List.of(read.offset(), read.key(), read.cause()))
        .containsExactly(41L, Optional.of("a"), "It failed.");
    bridge.resend(read);
    Waiting.until(() -> heard.contains(7));
    assertThat(bridge.deadLetters()).isEmpty();
  }
}
