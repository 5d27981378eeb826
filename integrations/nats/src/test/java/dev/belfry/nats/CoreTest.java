package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CoreTest extends WithBroker {
  @Events
  interface Foreign {
    @EventName("größe")
    void size();
  }

  @Test
  void eachProcessHearsEachEventOnceAndAResponseIsSent() throws Exception {
    Node ann = node();
    Node bob = node();
    Node cat = new Node(Bus.builder().asynchronous().copies());
    List<Boolean> remote = new CopyOnWriteArrayList<>();
    bob.parcels.on().scanned(number -> bob.parcels.emit().noted("seen " + number));
    ann.parcels.on("**", event -> remote.add(event.isRemote()));
    List<NatsBridge> bridges = List.of(ann.share(), bob.share(), cat.share());

    ann.parcels.emit().trace(1);
    ann.parcels.emit().scanned(1);
    Stream.of(ann, cat).forEach(node -> node.await("parcel.noted[seen 1]"));
    bridges.forEach(NatsBridge::close);

    assertThat(ann.heard)
        .containsExactly("parcel.trace[1]", "parcel.scanned[1]", "parcel.noted[seen 1]");
    assertThat(Stream.of(bob, cat))
        .allSatisfy(
            node ->
                assertThat(node.heard)
                    .containsExactlyInAnyOrder("parcel.scanned[1]", "parcel.noted[seen 1]"));
    assertThat(remote).containsExactly(false, false, true);
    assertThat(Stream.of(ann, bob, cat).flatMap(node -> node.errors.stream())).isEmpty();
  }

  @Test
  void sharingCanBeNarrowAndOneWayAndSurvivesOff() throws Exception {
    Node ann = node();
    Node bob = node();
    NatsBridge receiving =
        ann.start(
            bridge -> bridge.prefix("x.y").receive(ann.parcels, "parcel.scanned, parcel.noted"));
    NatsBridge sending =
        bob.start(
            bridge ->
                bridge
                    .prefix("x.y")
                    .send(bob.parcels, "parcel.noted, parcel.carried")
                    .send(bob.parcels, "parcel.noted"));
    bob.parcels.off();
    bob.parcels.bus().off();

    bob.parcels.emit().scanned(1);
    bob.parcels.emit().carried(2);
    bob.parcels.emit().noted("three");
    sending.close();
    receiving.close();

    assertThat(ann.heard).containsExactly("parcel.noted[three]");
  }

  @Test
  void closeFlushesEvenQueuedEventsInOrder() throws Exception {
    Node ann = node();
    Node bob = node();
    NatsBridge sending = ann.share();
    NatsBridge receiving = bob.share();

    IntStream.range(0, 20_000).forEach(ann.parcels.emitAsync()::scanned);
    sending.close();
    ann.connection.close();
    receiving.close();

    assertThat(bob.heard)
        .isEqualTo(IntStream.range(0, 20_000).mapToObj(n -> "parcel.scanned[" + n + "]").toList());
  }

  @Test
  void workersOfAQueueGroupShareTheEvents() throws Exception {
    Node boss = node();
    List<Node> workers = List.of(node(), node());
    workers.forEach(
        worker ->
            worker.start(bridge -> bridge.queueGroup("workers").receive(worker.parcels, "**")));

    boss.share()
        .confirm(() -> IntStream.range(0, 200).forEach(boss.parcels.emit()::scanned))
        .join();
    Waiting.until(() -> workers.get(0).heard.size() + workers.get(1).heard.size() >= 200);

    assertThat(workers).allSatisfy(worker -> assertThat(worker.heard).isNotEmpty());
    assertThat(workers.stream().flatMap(worker -> worker.heard.stream()))
        .containsExactlyInAnyOrderElementsOf(boss.heard);
  }

  @ParameterizedTest
  @EnumSource(names = {"FAIL", "DROP_OLDEST"})
  void whileTheBrokerIsAwayListenersRunAndOverflowIsReported(Overflow overflow) throws Exception {
    Node ann = new Node(Bus.builder().errorPolicy(ErrorPolicy.REPORT));
    StreamOptions stream = StreamOptions.of("PARCELS").durable("bob").replay();
    NatsBridge bridge =
        ann.start(
            settings ->
                settings
                    .jetStream(stream)
                    .send(ann.parcels, "**")
                    .buffer(5_000, overflow)
                    .closeTimeout(Duration.ofSeconds(30)));
    broker.kill();

    IntStream.range(0, 1000).forEach(ann.parcels.emit()::scanned);
    assertThat(ann.heard).hasSize(1000);
    broker.start();
    bridge.close();

    long lost = ann.errors.stream().filter(error -> error.getMessage().contains("full")).count();
    assertThat(lost).isGreaterThan(700);
    assertThat(
            broker
                .connect()
                .jetStreamManagement()
                .getStreamInfo("PARCELS")
                .getStreamState()
                .getMsgCount())
        .isEqualTo(1000 - lost);
  }

  @Test
  void whatCannotBeSentByTheCloseIsReported() throws Exception {
    Node ann = node();
    NatsBridge bridge =
        ann.start(settings -> settings.share(ann.parcels).closeTimeout(Duration.ofMillis(50)));
    broker.kill();

    CompletableFuture<Void> confirmation = bridge.confirm(() -> ann.parcels.emit().scanned(1));
    bridge.close();

    assertThatThrownBy(confirmation::join).hasCauseInstanceOf(BridgeException.class);
    assertThat(ann.errors).anyMatch(error -> error.getMessage().contains("an event was not sent"));
  }

  @Test
  void eventOverThePayloadLimitIsRefusedHeadersIncluded() throws Exception {
    Node ann = node();
    Node bob = node();
    ann.share();
    bob.share();
    int limit = (int) ann.connection.getMaxPayload();

    // These sizes straddle the limit, and some of them pass it only by their headers.
    long refused =
        IntStream.iterate(400, spare -> spare >= 200, spare -> spare - 20)
            .mapToObj(
                spare -> catchThrowable(() -> ann.parcels.emit().noted("x".repeat(limit - spare))))
            .filter(Objects::nonNull)
            .count();
    ann.parcels.emit().scanned(1);
    bob.await("parcel.scanned[1]");

    assertThat(refused).isBetween(1L, 10L);
    assertThat(ann.errors)
        .hasSize((int) refused)
        .allMatch(error -> error.getMessage().contains("max_payload"));
    assertThat(List.of(ann.heard.size(), bob.heard.size() + (int) refused)).containsOnly(12);
  }

  @Test
  void badSettingsAreRefused() throws Exception {
    Node ann = node();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> ann.builder.prefix("a b"))
        .withMessageContaining("no valid NATS subject");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ann.builder.share(ann.parcels, "parcel.trace"))
        .withMessageContaining("only events with answers");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ann.builder.share(ann.parcels, "parcel.scaned"))
        .withMessageContaining("Did you mean");
    assertThatIllegalArgumentException()
        .isThrownBy(NatsBridge.builder(ann.connection).share(ann.parcels)::build)
        .withMessageContaining("codec");
    assertThatIllegalArgumentException()
        .isThrownBy(ann.builder.share(CoreTest_ForeignEmitter.create())::build)
        .withMessageContaining("größe");
  }

  @Test
  void listenerThatLeavesAnInterruptDoesNotEndReception() throws Exception {
    Node ann = node();
    Node bob = node();
    bob.parcels.on().scanned(number -> Thread.currentThread().interrupt());
    ann.share();
    bob.share();

    IntStream.range(0, 3).forEach(ann.parcels.emit()::scanned);

    bob.await("parcel.scanned[2]");
  }

  @Test
  void emitWaitsForRoomOnlyIfThatWasChosen() throws Exception {
    Node ann = node();
    NatsBridge bridge =
        ann.start(
            settings ->
                settings
                    .send(ann.parcels, "**")
                    .buffer(1, Overflow.BLOCK)
                    .closeTimeout(Duration.ofSeconds(30)));
    broker.kill();
    Thread emitter = new Thread(() -> IntStream.range(0, 5).forEach(ann.parcels.emit()::scanned));

    emitter.start();
    Waiting.until(() -> emitter.getState() == Thread.State.WAITING);
    assertThat(ann.heard).hasSizeLessThan(5);
    broker.start();
    emitter.join();
    bridge.close();

    assertThat(ann.heard).hasSize(5);
    assertThat(ann.errors).noneMatch(error -> error.getMessage().contains("not sent"));
  }

  @Test
  @Tag("slow")
  void messagesThatTheClientDropsForASlowListenerAreReported() throws Exception {
    Node ann = node();
    Node bob = node();
    CountDownLatch release = new CountDownLatch(1);
    bob.parcels.once().scanned(number -> Waiting.await(release));
    bob.share();
    NatsBridge sending = ann.share();
    String megabyte = "x".repeat(1_000_000);

    ann.parcels.emit().scanned(1);
    IntStream.range(0, 80)
        .forEach(n -> sending.confirm(() -> ann.parcels.emit().noted(megabyte)).join());
    Waiting.until(() -> bob.connection.getStatistics().getDroppedCount() > 0);
    release.countDown();

    Waiting.until(() -> !bob.errors.isEmpty());
    assertThat(bob.errors.get(0)).hasMessageContaining("the listeners fell behind");
  }
}
