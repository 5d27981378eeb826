package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is committed, and where a group starts. */
@Tag("slow")
class OffsetsTest extends WithKafka {
  private final CountDownLatch begun = new CountDownLatch(1);
  private final CountDownLatch gate = new CountDownLatch(1);

  @AfterEach
  void openGate() {
    gate.countDown();
  }

  @Test
  void noOffsetIsCommittedPastAnUnfinishedRecordAndTheNextOwnerHearsOnlyWhatIsLeft() {
    publish(0, 100, 10);
    KafkaBridge first = build(worker(failingOn(n -> n == 13)).maxDeliveries(100_000).replay());
    Waiting.until(() -> heard.size() == 91);
    first.close();
    assertThat(kafka.committed(topic, group)).isEqualTo(Map.of(0, 13L));

    build(worker());
    awaitSettled();

    assertThat(heard).containsExactlyInAnyOrderElementsOf(numbers(0, 100));
    assertEachKeyInOrder(10);
  }

  @Test
  void workBehindAStuckRecordEndsAtTheWindowAndOtherPartitionsGoOn() {
    newTopic(2, Map.of());
    try (var producer = foreigner(Map.of())) {
      for (int n = 0; n < 4000; n++) {
        var record = payment("k" + n, n);
        producer.send(new ProducerRecord<>(topic, n % 2, record.key(), record.value()));
      }
    }

    KafkaBridge bridge = build(worker(stuckOn(0, begun, gate)).window(50).replay());
    Waiting.until(
        () ->
            Long.valueOf(2000).equals(kafka.committed(topic, group).get(1))
                && heard.size() >= 2049);

    assertThat(List.copyOf(heard)).filteredOn(n -> n % 2 == 0).hasSize(49);
    assertThat(bridge.lag()).isEqualTo(2000);
    gate.countDown();
    awaitSettled();
    assertThat(heard).hasSize(4000).doesNotHaveDuplicates();
  }

  @Test
  void newGroupHearsWhatCameBetweenItsBuildAndItsFirstRestart() {
    publish(0, 5, 1);
    build(worker().receiveLater()).close();
    publish(5, 10, 1);

    build(worker());
    awaitSettled();

    assertThat(heard).isEqualTo(numbers(5, 10));
  }

  @Test
  void groupThatIsAtWorkOnAnotherTopicStartsAtTheEndToo() {
    build(worker());
    publish(0, 1, 1);
    awaitSettled();
    topic = kafka.newTopic(1, Map.of());
    publish(1, 5, 1);

    build(worker());
    publish(5, 7, 1);
    awaitSettled();

    assertThat(heard).containsExactly(0, 5, 6);
  }

  @Test
  void partitionThatIsAddedLaterIsReadFromItsBeginning() {
    build(worker().receiveLater()).close();
    KafkaCluster.get(
        kafka.admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(3))).all());
    try (var producer = foreigner(Map.of())) {
      producer.send(new ProducerRecord<>(topic, 2, "a", payment("a", 1).value()));
    }

    build(worker());
    awaitSettled();

    assertThat(heard).containsExactly(1);
  }

  @Test
  void markersAndAbortedRecordsOfTransactionsArePassed() {
    try (var producer = foreigner(Map.of("transactional.id", topic))) {
      producer.initTransactions();
      for (int n = 0; n < 6; n++) {
        producer.beginTransaction();
        producer.send(payment("a", n));
        producer.flush();
        if (n % 2 == 0) {
          producer.commitTransaction();
        } else {
          producer.abortTransaction();
        }
      }
    }

    build(worker().replay());

    Waiting.until(() -> kafka.committed(topic, group).equals(Map.of(0, 12L)));
    assertThat(heard).containsExactly(0, 2, 4);
  }

  @Test
  void gapsOfACompactedTopicArePassed() {
    newTopic(
        1,
        Map.of("cleanup.policy", "compact", "segment.ms", "1", "min.cleanable.dirty.ratio", "0"));
    AtomicInteger sent = new AtomicInteger();
    try (var producer = foreigner(Map.of());
        var reader =
            new KafkaConsumer<>(
                kafka.settings(), new StringDeserializer(), new StringDeserializer())) {
      producer.send(payment("first", sent.getAndIncrement()));
      TopicPartition only = new TopicPartition(topic, 0);
      reader.assign(List.of(only));
      Waiting.until(
          () -> {
            producer.send(payment("again", sent.getAndIncrement()));
            producer.flush();
            reader.seek(only, 1);
            return reader.poll(Duration.ofMillis(600)).records(only).stream()
                .limit(1)
                .anyMatch(record -> record.offset() > 1);
          });
    }

    build(worker().window(2).replay());
    awaitSettled();

    assertThat(heard).contains(0, sent.get() - 1).doesNotContain(1);
    assertThat(errors).isEmpty();
  }

  @Test
  void operatorsResetIsFollowedThoughTheGroupHadFinishedLaterRecords() {
    publish(0, 10, 10);
    KafkaBridge first = build(worker(failingOn(n -> n == 5)).maxDeliveries(100_000).replay());
    Waiting.until(() -> heard.size() == 9);
    first.close();
    heard.clear();
    resetTo(3);

    build(worker());
    awaitSettled();

    assertThat(heard).containsExactlyInAnyOrderElementsOf(numbers(3, 10));
  }

  private void resetTo(long offset) {
    KafkaCluster.get(
        kafka
            .admin
            .alterConsumerGroupOffsets(
                group, Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(offset)))
            .all());
  }

  @ParameterizedTest
  @CsvSource({"2, were deleted before they were heard", "99, cut back or made anew"})
  void offsetThatTheBrokerDoesNotHaveIsReportedAndNothingIsSkipped(long offset, String report) {
    publish(0, 10, 1);
    KafkaCluster.get(
        kafka
            .admin
            .deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(6)))
            .all());
    resetTo(offset);

    build(worker());
    awaitSettled();

    assertThat(heard).isEqualTo(numbers(6, 10));
    Waiting.until(() -> !errors.isEmpty());
    assertThat(errors).singleElement().asString().contains("no offset " + offset, report);
  }

  @Test
  void topicThatIsMadeAnewIsReportedAndReadFromItsBeginning() {
    build(worker());
    publish(0, 10, 1);
    awaitSettled();
    KafkaCluster.get(kafka.admin.deleteTopics(List.of(topic)).all());
    KafkaCluster.get(kafka.admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all());

    try (var producer = foreigner(Map.of())) {
      numbers(100, 130).forEach(n -> producer.send(payment("a", n)));
    }

    Waiting.until(() -> heard.containsAll(numbers(100, 130)));
    Waiting.until(
        () ->
            errors.stream()
                .anyMatch(error -> error.getMessage().contains("deleted and made anew")));
  }

  @Test
  void listenerThatSeemsHungIsReportedOnce() {
    publish(0, 1, 1);
    build(worker(stuckOn(0, begun, gate)).hangLimit(Duration.ofMillis(100)).replay());

    Waiting.until(() -> !errors.isEmpty());
    gate.countDown();
    awaitSettled();

    assertThat(errors).singleElement().asString().contains("record 0 of partition 0", "hung");
  }

  @Test
  void listenerMayCloseItsOwnBridge() {
    publish(0, 2, 1);
    AtomicReference<KafkaBridge> bridge = new AtomicReference<>();
    bridge.set(
        build(
            worker(event -> bridge.get().close())
                .closeTimeout(Duration.ofMinutes(5))
                .receiveLater()
                .replay()));

    bridge.get().startReceiving();

    Waiting.until(() -> kafka.committed(topic, group).getOrDefault(0, 0L) > 0);
    assertThat(errors).isEmpty();
  }
}
