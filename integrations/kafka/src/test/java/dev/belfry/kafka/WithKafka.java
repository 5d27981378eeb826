package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Event;
import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.AccountsPayload.Paid;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The base of the bridge's tests: a broker, a topic, and buses that stand for processes. */
abstract class WithKafka {
  static final Duration PAUSE = Duration.ofMillis(20);

  @RegisterExtension final Log log = new Log();
  final List<Throwable> errors = new CopyOnWriteArrayList<>();

  /** The numbers whose listeners have finished, in that order. */
  final List<Integer> heard = Collections.synchronizedList(new ArrayList<>());

  private final List<KafkaBridge> bridges = new CopyOnWriteArrayList<>();
  KafkaCluster kafka;
  String topic;
  String group;

  KafkaCluster cluster() throws Exception {
    return KafkaCluster.shared();
  }

  @BeforeEach
  void findCluster() throws Exception {
    kafka = cluster();
    newTopic(1, Map.of());
  }

  void newTopic(int partitions, Map<String, String> settings) {
    topic = kafka.newTopic(partitions, settings);
    group = "billing of " + topic;
  }

  @AfterEach
  void closeBridges() {
    bridges.forEach(KafkaBridge::close);
  }

  AccountsEmitter process() {
    AccountsEmitter accounts = AccountsEmitter.create();
    accounts.bus().onError(failure -> errors.add(failure.cause()));
    return accounts;
  }

  KafkaBridge.Builder builder() {
    return KafkaBridge.builder(kafka.settings())
        .codec(JacksonCodec.create())
        .topic(topic)
        .backoff(PAUSE, PAUSE);
  }

  KafkaBridge build(KafkaBridge.Builder builder) {
    KafkaBridge bridge = builder.build();
    bridges.add(bridge);
    return bridge;
  }

  /** Returns the builder of a worker whose listener takes a step, and then notes the number. */
  KafkaBridge.Builder worker(Consumer<Event<Paid>> step) {
    AccountsEmitter accounts = process();
    accounts.on(
        Paid.class,
        event -> {
          step.accept(event);
          heard.add(event.payload().number());
        });
    return builder().group(group).grace(Duration.ZERO).receive(accounts, "**");
  }

  KafkaBridge.Builder worker() {
    return worker(event -> {});
  }

  /** Returns a step that blocks on one number until a latch is open. */
  static Consumer<Event<Paid>> stuckOn(int number, CountDownLatch begun, CountDownLatch gate) {
    return event -> {
      if (event.payload().number() == number) {
        begun.countDown();
        Waiting.await(gate);
      }
    };
  }

  static Consumer<Event<Paid>> failingOn(Predicate<Integer> number) {
    return event -> {
      if (number.test(event.payload().number())) {
        throw new IllegalStateException("Not " + event.payload().number());
      }
    };
  }

  void publish(Consumer<Accounts> emits) {
    AccountsEmitter sender = process();
    try (KafkaBridge bridge = builder().send(sender, "**").build()) {
      bridge.confirm(() -> emits.accept(sender.emit())).join();
    }
  }

  /** Stores some numbers, spread over some keys. */
  void publish(int from, int to, int keys) {
    publish(emit -> IntStream.range(from, to).forEach(n -> emit.paid("k" + n % keys, n)));
  }

  KafkaProducer<String, String> foreigner(Map<String, Object> more) {
    Map<String, Object> settings = new HashMap<>(kafka.settings());
    settings.putAll(more);
    return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
  }

  /** Returns the record that another producer would write for a payment. */
  ProducerRecord<String, String> payment(String key, int number) {
    return new ProducerRecord<>(
        topic,
        key,
        """
        {"specversion":"1.0","source":"/till","id":"%d","type":"account.paid","data":{"account":"%s","number":%d}}"""
            .formatted(number, key, number));
  }

  void awaitSettled() {
    kafka.awaitSettled(topic, group);
  }

  static List<Integer> numbers(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  void assertEachKeyInOrder(int keys) {
    assertThat(List.copyOf(heard).stream().collect(Collectors.groupingBy(n -> n % keys)).values())
        .hasSize(keys)
        .allSatisfy(numbers -> assertThat(numbers).isSorted());
  }
}
