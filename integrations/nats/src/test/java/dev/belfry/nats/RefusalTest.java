package dev.belfry.nats;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Waiting;
import io.nats.client.Subscription;
import io.nats.client.api.DiscardPolicy;
import io.nats.client.api.StreamConfiguration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An event that the broker will never take fails alone. */
class RefusalTest extends WithBroker {
  @Override
  String config() {
    return """
        no_auth_user: app
        authorization { users = [{ user: app, password: app, permissions: {
          publish: { deny: ["belfry.parcel.noted", "_BELFRY.>", "$JS.ACK.PARCELS.mute.>"] }, subscribe: { deny: "belfry.parcel.carried" } } }] }
        """;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deniedSubjectFailsItsOwnEventsAndNoOthers(boolean stored) throws Exception {
    Node ann = node();
    Subscription wire = ann.connection.subscribe("belfry.parcel.scanned");
    NatsBridge bridge =
        ann.start(
            settings -> (stored ? settings.jetStream(STREAM) : settings).send(ann.parcels, "**"));

    var before = bridge.confirm(() -> ann.parcels.emit().scanned(1));
    var denied = bridge.confirm(() -> ann.parcels.emit().noted("secret"));
    var after = bridge.confirm(() -> ann.parcels.emit().scanned(2));

    assertThatThrownBy(denied::join).hasMessageContainingAll("belfry.parcel.noted", "permissions");
    CompletableFuture.allOf(before, after).join();
    ann.connection.flush(ofSeconds(30));
    assertThat(wire.getPendingMessageCount()).isEqualTo(2);
    assertThat(ann.errors).hasSize(1);
  }

  @Test
  void deniedPublishAndSubscriptionAreReportedOverCoreNats() throws Exception {
    Node ann = node();

    ann.share();
    ann.parcels.emit().noted("with no confirm");
    Waiting.until(() -> ann.errors.size() == 2);

    assertThat(ann.errors.get(0)).hasMessageContainingAll("belfry.parcel.carried", "subscription");
    assertThat(ann.errors.get(1)).hasMessageContainingAll("belfry.parcel.noted", "permissions");
  }

  @Test
  @Tag("slow")
  void deadLettersThatAreDeniedDoNotStopTheGoodEvents() throws Exception {
    Node bob = node();
    store(1);
    for (int n = 0; n < 40; n++) {
      admin().jetStream().publish("belfry.parcel.scanned", new byte[1]);
    }
    store(50);

    bob.work(STREAM.durable("bob").replay());

    bob.await("parcel.scanned[49]");
    assertThat(bob.errors.get(0)).hasMessageContaining("stays unacknowledged");
  }

  @Test
  void deniedAcknowledgementIsReported() throws Exception {
    Node bob = node();
    store(1);

    bob.work(STREAM.durable("mute").replay());

    Waiting.until(() -> !bob.errors.isEmpty());
    assertThat(bob.errors.get(0)).hasMessageContaining("$JS.ACK.PARCELS.mute");
  }

  @Test
  void fullStreamFailsEventsUntilItHasRoom() throws Exception {
    Node ann = node();
    admin()
        .addStream(
            StreamConfiguration.builder()
                .name("PARCELS")
                .subjects("belfry.>")
                .maxMessages(1)
                .discardPolicy(DiscardPolicy.New)
                .build());
    NatsBridge bridge = ann.start(settings -> settings.jetStream(STREAM).send(ann.parcels, "**"));
    bridge.confirm(() -> ann.parcels.emit().scanned(1)).join();

    assertThatThrownBy(bridge.confirm(() -> ann.parcels.emit().scanned(2))::join)
        .hasMessageContaining("maximum messages");
    admin().purgeStream("PARCELS");
    bridge.confirm(() -> ann.parcels.emit().scanned(3)).join();

    assertThat(ann.errors).hasSize(1);
  }

  @Test
  void subjectThatTheStreamDoesNotTakeFailsAtTheBuildOrWhenItIsTakenAway() throws Exception {
    Node ann = node();
    StreamConfiguration.Builder stream = StreamConfiguration.builder().name("PARCELS");
    admin().addStream(stream.subjects("belfry.*.scanned").build());

    assertThatExceptionOfType(BridgeException.class)
        .isThrownBy(() -> bridge(settings -> settings.jetStream(STREAM).send(ann.parcels, "**")))
        .withMessageContainingAll("does not take", "belfry.parcel.posted");
    NatsBridge bridge =
        ann.start(settings -> settings.jetStream(STREAM).send(ann.parcels, "parcel.scanned"));
    admin().updateStream(stream.subjects("other").build());

    assertThatThrownBy(bridge.confirm(() -> ann.parcels.emit().scanned(1))::join)
        .hasMessageContaining("does not take its subject");
  }
}
