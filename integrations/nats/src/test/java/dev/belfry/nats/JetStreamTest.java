package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import io.nats.client.api.MessageInfo;
import io.nats.client.api.StreamConfiguration;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JetStreamTest extends WithBroker {
  private NatsBridge join(Node node, StreamOptions options) {
    return node.start(bridge -> bridge.jetStream(options).share(node.parcels));
  }

  @Test
  void confirmedEventIsStoredWithItsIdAndIsNotEchoed() throws Exception {
    Node ann = node();
    NatsBridge bridge = join(ann, STREAM.durable("ann"));

    bridge.confirm(() -> ann.parcels.emit().scanned(1)).join();
    MessageInfo stored = ann.connection.jetStreamManagement().getMessage("PARCELS", 1);
    awaitSettled("ann");

    assertThat(stored.getData())
        .asString(UTF_8)
        .contains("\"id\":\"" + stored.getHeaders().getFirst("Nats-Msg-Id") + "\"");
    assertThat(
            ann.connection
                .jetStream()
                .publish(stored.getSubject(), stored.getHeaders(), stored.getData())
                .isDuplicate())
        .isTrue();
    assertThat(ann.heard).hasSize(1);
    assertThatThrownBy(bridge.confirm(() -> ann.parcels.emit().trace(1))::join)
        .hasMessageContaining("nothing to confirm");
  }

  @Test
  void lateProcessCanReplayAndADurableOneCarriesOn() throws Exception {
    Node ann = node();
    Node fromStart = node();
    Node fromNow = node();
    Node restarted = node();
    NatsBridge sending = ann.start(bridge -> bridge.jetStream(STREAM).send(ann.parcels, "**"));
    sending.confirm(() -> ann.parcels.emit().scanned(1)).join();

    NatsBridge first = join(fromStart, STREAM.durable("start").replay());
    join(fromNow, STREAM.durable("now"));
    fromStart.await("parcel.scanned[1]");
    first.close();
    ann.parcels.emit().scanned(2);
    join(restarted, STREAM.durable("start").replay());

    assertThat(List.of(fromNow, restarted))
        .allSatisfy(
            node -> {
              node.await("parcel.scanned[2]");
              assertThat(node.heard).hasSize(1);
            });
  }

  @Test
  void eventIsAcknowledgedOnlyWhenItsSlowListenerHasFinished() throws Exception {
    Node ann = node();
    Node bob = node();
    ManualExecutor later = new ManualExecutor();
    bob.parcels
        .on(ListenOptions.defaults().executor(later))
        .scanned(number -> bob.heard.add("finished"));
    join(bob, STREAM.durable("bob").ackWait(Duration.ofMillis(200)));
    join(ann, STREAM.durable("ann"));

    ann.parcels.emit().scanned(1);
    ann.parcels.emit().noted("after");
    bob.await("parcel.noted[after]");
    Waiting.until(() -> consumer("bob").getNumAckPending() == 1);
    later.runAll();
    awaitSettled("bob");

    assertThat(bob.heard).containsExactly("parcel.scanned[1]", "parcel.noted[after]", "finished");
  }

  @Test
  void failingEventIsRedeliveredUpToItsLimitAndThenReported() throws Exception {
    Node ann = node();
    Node bob = new Node(Bus.builder().errorPolicy(ErrorPolicy.REPORT));
    bob.parcels.on().scanned(number -> Math.floorDiv(1, number));
    join(bob, STREAM.durable("bob").maxDeliveries(3));

    ann.connection
        .jetStream()
        .publish("belfry.parcel.weighed", "of a newer schema".getBytes(UTF_8));
    ann.connection.jetStream().publish("belfry.parcel.noted", "not JSON".getBytes(UTF_8));
    join(ann, STREAM.durable("ann")).confirm(() -> ann.parcels.emit().scanned(0)).join();
    Waiting.until(() -> bob.errors.size() >= 5);
    awaitSettled("bob");

    assertThat(bob.heard).hasSize(3);
    assertThat(bob.errors)
        .hasSize(5)
        .last()
        .asString()
        .contains("message 3 of stream PARCELS was given up after 3 deliveries");
  }

  @Test
  void streamThatRefusesAnEventFailsItsConfirmation() throws Exception {
    Node ann = node();
    ann.connection
        .jetStreamManagement()
        .addStream(
            StreamConfiguration.builder()
                .name("PARCELS")
                .subjects("belfry.>")
                .maximumMessageSize(1000)
                .build());
    NatsBridge bridge = join(ann, STREAM.durable("ann"));

    assertThatThrownBy(bridge.confirm(() -> ann.parcels.emit().noted("x".repeat(1000)))::join)
        .hasMessageContaining("refused");
    bridge.confirm(() -> ann.parcels.emit().noted("small")).join();
    assertThat(ann.errors).hasSize(1);
    assertThatExceptionOfType(BridgeException.class)
        .isThrownBy(ann.builder.prefix("other")::build)
        .withMessageContaining("does not take other.>");
  }

  @Test
  void eventThatWasOnlyFetchedAheadIsNotGivenUp() throws Exception {
    Node ann = node();
    Node first = node();
    Node second = node();
    StreamOptions once = STREAM.durable("bob").replay().maxDeliveries(1);
    join(ann, STREAM.durable("ann"))
        .confirm(() -> IntStream.range(0, 3).forEach(ann.parcels.emit()::scanned))
        .join();
    CompletableFuture<NatsBridge> bridge = new CompletableFuture<>();
    first.parcels.on().scanned(number -> bridge.join().close());

    bridge.complete(join(first, once));
    first.await("parcel.scanned[0]");
    join(second, once);

    second.await("parcel.scanned[1]");
    second.await("parcel.scanned[2]");
  }

  @Test
  void eventThatTwoBridgesSendToOneStreamIsStoredUnderBothPrefixes() throws Exception {
    Node ann = node();
    admin()
        .addStream(
            StreamConfiguration.builder().name("PARCELS").subjects("belfry.>", "other.>").build());
    NatsBridge usual = ann.start(settings -> settings.jetStream(STREAM).send(ann.parcels, "**"));
    NatsBridge other = ann.start(settings -> settings.prefix("other"));

    usual.confirm(() -> other.confirm(() -> ann.parcels.emit().scanned(1)).join()).join();

    assertThat(admin().getStreamInfo("PARCELS").getStreamState().getSubjectCount()).isEqualTo(2);
  }

  @Test
  void consumerThatVanishesIsReported() throws Exception {
    Node ann = node();
    join(ann, STREAM.durable("ann"));
    ann.connection.jetStreamManagement().deleteStream("PARCELS");

    Waiting.until(() -> !ann.errors.isEmpty());
    assertThat(ann.errors.get(0)).hasMessageContaining("receiving is held up");
  }
}
