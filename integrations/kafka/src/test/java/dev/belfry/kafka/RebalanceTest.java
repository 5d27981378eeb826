package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers that come, go and are slow. */
@Tag("slow")
class RebalanceTest extends WithKafka {
  private final CountDownLatch begun = new CountDownLatch(1);
  private final CountDownLatch gate = new CountDownLatch(1);

  @AfterEach
  void openGate() {
    gate.countDown();
  }

  private KafkaBridge.Builder speaking(String protocol, KafkaBridge.Builder worker) {
    return worker.consumer(
        protocol.equals("eager")
            ? Map.of("partition.assignment.strategy", RangeAssignor.class.getName())
            : Map.of("group.protocol", protocol));
  }

  @Override
  KafkaBridge.Builder builder() {
    return KafkaBridge.builder(Map.of("bootstrap.servers", kafka.servers()))
        .codec(JacksonCodec.create())
        .topic(topic)
        .backoff(PAUSE, PAUSE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "eager", "consumer"})
  void eachEventIsHeardOnceAndInOrderWhileWorkersComeAndGo(String protocol) {
    newTopic(6, Map.of());
    Set<String> running = ConcurrentHashMap.newKeySet();
    List<String> overlaps = new CopyOnWriteArrayList<>();
    Set<Integer> failed = ConcurrentHashMap.newKeySet();
    Set<Integer> atWork = ConcurrentHashMap.newKeySet();
    IntFunction<KafkaBridge> start =
        index -> {
          KafkaBridge.Builder worker =
              worker(
                  event -> {
                    atWork.add(index);
                    if (!running.add(event.payload().account())) {
                      overlaps.add(event.toString());
                    }
                    LockSupport.parkNanos(3_000_000);
                    running.remove(event.payload().account());
                    failingOn(n -> n % 17 == 0 && failed.add(n)).accept(event);
                  });
          return build(
              speaking(
                      protocol,
                      protocol.equals("consumer") ? worker : worker.consumer(kafka.settings()))
                  .replay());
        };
    AccountsEmitter sender = process();
    KafkaBridge sending = build(builder().send(sender, "**"));
    AtomicInteger sent = new AtomicInteger();
    Deque<KafkaBridge> workers = new ArrayDeque<>();

    for (int index = 0; index < 6; index++) {
      int newest = index;
      workers.add(start.apply(newest));
      Waiting.until(
          () -> {
            sending
                .confirm(
                    () ->
                        IntStream.range(0, 60)
                            .map(i -> sent.getAndIncrement())
                            .forEach(n -> sender.emit().paid("k" + n % 30, n)))
                .join();
            return atWork.contains(newest);
          });
      if (workers.size() == 3) {
        workers.remove().close();
      }
    }
    // And closes in the middle of the rebalances that others have just set off.
    for (int index = 6; index < 12; index++) {
      sending
          .confirm(
              () ->
                  IntStream.range(0, 300)
                      .map(i -> sent.getAndIncrement())
                      .forEach(n -> sender.emit().paid("k" + n % 30, n)))
          .join();
      workers.add(start.apply(index));
      LockSupport.parkNanos((index - 6) * 30_000_000L);
      workers.remove().close();
    }
    awaitSettled();

    assertThat(heard).hasSize(sent.get()).doesNotHaveDuplicates();
    assertEachKeyInOrder(30);
    assertThat(overlaps).isEmpty();
    assertThat(errors).noneMatch(BridgeException.class::isInstance);
  }

  private List<String> members() {
    return KafkaCluster.get(kafka.admin.describeConsumerGroups(List.of(group)).all())
        .get(group)
        .members()
        .stream()
        .map(MemberDescription::consumerId)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void workerStaysInItsGroupThroughSlowWorkOrALongBackoff(boolean backoff) {
    publish(0, 1000, 1);
    Duration longer = Duration.ofSeconds(5);
    build(
        worker(
                event -> {
                  if (event.payload().number() == 0 && event.attempt() == 1) {
                    begun.countDown();
                    failingOn(n -> backoff).accept(event);
                    long until = System.nanoTime() + longer.toNanos();
                    Waiting.until(() -> System.nanoTime() - until > 0);
                  }
                })
            .consumer(kafka.settings())
            .consumer(Map.of("max.poll.interval.ms", 3000))
            .backoff(longer, longer)
            .window(10)
            .replay());
    Waiting.await(begun);
    List<String> before = members();

    awaitSettled();

    assertThat(members()).hasSize(1).isEqualTo(before);
    assertThat(heard).isEqualTo(numbers(0, 1000));
  }

  @Test
  void completionAfterItsPartitionWasTakenAwayCommitsNothing() {
    newTopic(2, Map.of());
    try (var producer = foreigner(Map.of())) {
      List.of(0, 1)
          .forEach(
              n ->
                  producer.send(
                      new ProducerRecord<>(topic, n, "k" + n, payment("k" + n, n).value())));
    }
    CountDownLatch bothBegun = new CountDownLatch(2);
    Map<String, Object> hasty =
        Map.of("heartbeat.interval.ms", 100, "max.poll.interval.ms", 10_000);
    KafkaBridge slow =
        build(
            worker(
                    event -> {
                      bothBegun.countDown();
                      Waiting.await(gate);
                    })
                .consumer(hasty)
                .replay());
    Waiting.await(bothBegun);
    Set<Integer> moved = ConcurrentHashMap.newKeySet();
    build(
        worker(failingOn(n -> moved.add(n) || moved.contains(n)))
            .consumer(hasty)
            .maxDeliveries(100_000));
    Waiting.until(() -> !moved.isEmpty());
    int partition = moved.iterator().next();

    gate.countDown();
    Waiting.until(() -> heard.size() >= 2 && kafka.committed(topic, group).get(1 - partition) == 1);
    slow.close();

    assertThat(kafka.committed(topic, group)).containsEntry(partition, 0L);
    assertThat(errors).anyMatch(error -> error.getMessage().contains("still running"));
  }

  @Test
  void listenerOnAnExecutorIsGivenNoMoreThanTheConcurrencySoThatACloseCanWaitForIt() {
    publish(0, 300, 100);
    AccountsEmitter accounts = process();
    accounts
        .on(ListenOptions.defaults().asynchronous().concurrency(100))
        .paid(
            (account, number) -> {
              begun.countDown();
              Waiting.await(gate);
              heard.add(number);
            });
    KafkaBridge first =
        build(builder().group(group).concurrency(2).replay().receive(accounts, "**"));
    Waiting.await(begun);

    CompletableFuture<Void> closed = Waiting.onNewThread(first::close);
    Waiting.until(
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .anyMatch(frame -> frame.getMethodName().equals("awaitRest")));
    gate.countDown();
    closed.join();
    assertThat(heard).hasSizeBetween(1, 2);
    build(worker());
    awaitSettled();

    assertThat(heard).hasSize(300).doesNotHaveDuplicates();
    assertEachKeyInOrder(100);
  }

  @Test
  void staticMemberWhosePlaceIsStillTakenJoinsOnceItIsFree() {
    Map<String, Object> pod = Map.of("group.protocol", "consumer", "group.instance.id", "pod");
    KafkaBridge first = build(worker().consumer(pod));
    publish(0, 1, 1);
    awaitSettled();
    KafkaBridge second = build(worker().consumer(pod));
    Waiting.until(() -> second.trouble().isPresent());

    first.close();
    publish(1, 2, 1);
    awaitSettled();

    assertThat(heard).containsExactly(0, 1);
    assertThat(second.trouble()).isEmpty();
  }

  @Test
  void workerThatIsFencedStartsNothingMore() {
    publish(0, 10, 1);
    Map<String, Object> pod = Map.of("heartbeat.interval.ms", 100, "group.instance.id", "pod");
    KafkaBridge first = build(worker(stuckOn(0, begun, gate)).consumer(pod).replay());
    Waiting.await(begun);

    build(worker().consumer(pod));
    awaitSettled();
    Waiting.until(
        () ->
            first.trouble().isPresent()
                && errors.stream()
                    .anyMatch(error -> error.getMessage().contains("stopped for good")));
    first.close();
    gate.countDown();

    Waiting.until(() -> heard.size() > 10);
    assertThat(heard).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0);
  }

  @Test
  void workerThatReceivesOtherEventsThanItsGroupIsWarnedOf() {
    build(worker());
    publish(0, 1, 1);
    awaitSettled();
    build(worker().receiveLater());
    assertThat(log.messages()).isEmpty();

    build(builder().group(group).receive(process(), "account.noted").receiveLater());

    assertThat(log.messages()).singleElement().asString().contains("receive other events");
  }
}
