package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A receiver that cannot take events for a while loses none. */
class OutageTest extends WithBroker {
  private static final StreamOptions BOB = STREAM.durable("bob").replay();

  @Test
  void listenersThatFailMoreThanFiveTimesGetEveryEventUnderOneId() throws Exception {
    Node bob = node();
    Map<String, List<Integer>> attempts = new ConcurrentHashMap<>();
    bob.parcels.on(
        "parcel.scanned",
        event -> {
          attempts
              .computeIfAbsent(event.id(), id -> new CopyOnWriteArrayList<>())
              .add(event.attempt());
          assertThat(event.attempt()).as("the database is back").isGreaterThan(6);
        });
    store(100);

    NatsBridge bridge = bob.work(BOB.backoff(ofMillis(5), ofMillis(20)));
    awaitSettled("bob");

    assertThat(attempts.values()).hasSize(100).containsOnly(List.of(1, 2, 3, 4, 5, 6, 7));
    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void pauseUsesUpNoAttempt() throws Exception {
    Node bob = node();
    store(20);
    bob.parcels.bus().pause();

    NatsBridge bridge = bob.work(BOB.maxDeliveries(1).ackWait(ofMillis(200)));
    Waiting.until(() -> consumer("bob").getNumAckPending() > 0);
    Thread.sleep(700); // Long enough for the broker to want its events back.
    bob.parcels.bus().resume();
    awaitSettled("bob");

    assertThat(Set.copyOf(bob.heard)).hasSize(20);
    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void backlogWaitsForAListenerThatIsAddedDuringTheGrace() throws Exception {
    ParcelEventsEmitter parcels = ParcelEventsEmitter.create();
    List<Integer> heard = new CopyOnWriteArrayList<>();
    store(100);

    bridge(settings -> settings.jetStream(BOB.grace(ofSeconds(60))).receive(parcels, "**"));
    Waiting.until(() -> consumer("bob").getNumAckPending() > 0);
    parcels.on().scanned(heard::add);
    awaitSettled("bob");

    assertThat(heard).isEqualTo(IntStream.range(0, 100).boxed().toList());
  }

  @Test
  void eventWithNoListenerIsPassedOverAfterTheGrace() throws Exception {
    store(20);

    NatsBridge bridge =
        bridge(
            settings ->
                settings
                    .jetStream(BOB.grace(ofMillis(100)))
                    .receive(ParcelEventsEmitter.create(), "**"));
    awaitSettled("bob");

    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void eventsThatWaitForAListenerHoldNoOthersUp() throws Exception {
    ParcelEventsEmitter parcels = ParcelEventsEmitter.create();
    var noted = parcels.next(ParcelEventsPayload.Noted.class);
    Node ann = node();
    store(100);
    ann.start(settings -> settings.jetStream(STREAM).send(ann.parcels, "**"));
    ann.parcels.emit().noted("behind them");

    bridge(settings -> settings.jetStream(BOB.grace(ofSeconds(100))).receive(parcels, "**"));

    assertThat(noted).succeedsWithin(ofSeconds(30));
  }

  @Test
  void eventsThatAreQueuedForAListenerWhenItIsClosedComeAgain() throws Exception {
    Node first = node();
    Node second = node();
    ManualExecutor executor = new ManualExecutor();
    var listener =
        first
            .parcels
            .on(ListenOptions.defaults().executor(executor))
            .scanned(number -> first.heard.add("queued"));
    store(6);
    NatsBridge bridge = first.work(BOB.maxDeliveries(1));
    first.await("parcel.scanned[5]"); // So those before it are in the queue.
    first.parcels.bus().pause();

    listener.close();
    executor.runAll();
    bridge.close();
    second.work(BOB);

    IntStream.range(0, 5).forEach(n -> second.await("parcel.scanned[" + n + "]"));
    assertThat(first.heard).doesNotContain("queued");
  }

  @Test
  @Tag("slow")
  void slowJobsSpreadOverTheWorkers() throws Exception {
    List<Node> workers = List.of(node(), node(), node(), node());
    for (Node worker : workers) {
      worker.parcels.on().scanned(number -> LockSupport.parkNanos(ofMillis(20).toNanos()));
      worker.work(BOB);
    }

    store(200);
    awaitSettled("bob");

    assertThat(workers).allSatisfy(worker -> assertThat(worker.heard).isNotEmpty());
    assertThat(workers).flatMap(worker -> worker.heard).hasSize(200).doesNotHaveDuplicates();
  }

  @Test
  void hungWorkerIsReportedAndItsEventsGoToAnother() throws Exception {
    Node hung = node();
    Node healthy = node();
    Semaphore never = new Semaphore(0);
    hung.parcels.on().scanned(number -> never.acquireUninterruptibly());
    StreamOptions options = BOB.ackWait(ofMillis(400)).hangLimit(ofMillis(600)).window(5);
    store(30);

    hung.work(options);
    hung.await("parcel.scanned[0]");
    assertThat(consumer("bob").getNumAckPending()).isLessThanOrEqualTo(5);
    healthy.work(options);
    Waiting.until(
        () -> Set.copyOf(List.copyOf(healthy.heard)).size() == 30 && !hung.errors.isEmpty());
    never.release(30);

    assertThat(hung.errors.get(0)).hasMessageContainingAll("message 1 ", "hung");
  }

  @Test
  void listenerThatSeemedHungAndThenFinishesIsAcknowledged() throws Exception {
    Node bob = node();
    Semaphore finish = new Semaphore(0);
    bob.parcels.on().scanned(number -> finish.acquireUninterruptibly());
    store(1);

    bob.work(BOB.hangLimit(ofMillis(100)).window(2));
    Waiting.until(() -> consumer("bob").getDelivered().getConsumerSequence() == 2);
    // The worker asks for one at a time, so it gets this only after it has taken the first again.
    store(1);
    Waiting.until(() -> consumer("bob").getDelivered().getStreamSequence() == 2);
    finish.release(3);
    awaitSettled("bob");

    assertThat(bob.errors.get(0)).hasMessageContaining("hung");
    assertThat(bob.heard).hasSize(2);
  }

  @Test
  void messageWithNoIdHasOneForAllItsDeliveries() throws Exception {
    Node bob = node();
    List<String> ids = new CopyOnWriteArrayList<>();
    bob.parcels.on("**", event -> assertThat(ids.add(event.id()) && event.attempt() > 1).isTrue());
    bob.work(BOB);

    admin()
        .jetStream()
        .publish(
            "belfry.parcel.scanned",
            "{\"specversion\":\"1.0\",\"type\":\"parcel.scanned\",\"data\":{\"number\":1}}"
                .getBytes(UTF_8));
    awaitSettled("bob");

    assertThat(ids).hasSize(2).containsOnly(ids.get(0));
  }

  @Test
  @Tag("slow")
  void backlogOfLargeMessagesIsPulledInParts() throws Exception {
    ParcelEventsEmitter sender = ParcelEventsEmitter.create();
    ParcelEventsEmitter receiver = ParcelEventsEmitter.create();
    AtomicInteger heard = new AtomicInteger();
    receiver.on().noted(text -> heard.incrementAndGet());
    NatsBridge sending = bridge(settings -> settings.jetStream(STREAM).send(sender, "**"));
    String large = "x".repeat(900_000);
    IntStream.range(0, 260).forEach(n -> sending.confirm(() -> sender.emit().noted(large)).join());

    bridge(settings -> settings.jetStream(BOB.window(1000)).receive(receiver, "**"));
    awaitSettled("bob");

    assertThat(heard).hasValue(260);
    assertThat(folder.resolve("log")).content().doesNotContain("Slow Consumer");
  }
}
