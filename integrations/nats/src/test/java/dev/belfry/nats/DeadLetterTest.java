package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.messages.FinalFailureException;
import io.nats.client.Connection;
import io.nats.client.Message;
import io.nats.client.Subscription;
import io.nats.client.api.AckPolicy;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.MessageInfo;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.impl.Headers;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is not handled is kept where an operator can bring it back. */
class DeadLetterTest extends WithBroker {
  private static final StreamOptions BOB = STREAM.durable("bob").replay();
  private static final StreamOptions AS_IT_IS = StreamOptions.of("PARCELS").durable("bob");

  private static List<DeadLetter> await(NatsBridge bridge, int count) {
    Waiting.until(() -> bridge.deadLetters().count() == count);
    return bridge.deadLetters().toList();
  }

  private static ConsumerConfiguration.Builder explicit() {
    return ConsumerConfiguration.builder().durable("bob").ackPolicy(AckPolicy.Explicit);
  }

  /** Takes a message as a worker would that then dies. */
  private Message pullOne() throws Exception {
    Connection connection = broker.connect();
    Subscription replies = connection.subscribe(connection.createInbox());
    connection.publish("$JS.API.CONSUMER.MSG.NEXT.PARCELS.bob", replies.getSubject(), new byte[0]);
    return replies.nextMessage(ofSeconds(30));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void finalFailureIsADeadLetterAtOnceWhoeverHasEmittedIt(boolean own) throws Exception {
    Node bob = node();
    AtomicBoolean broken = new AtomicBoolean(true);
    bob.parcels.on(
        "parcel.scanned",
        event -> {
          if (broken.get()) {
            throw new FinalFailureException("no such parcel");
          }
        });
    NatsBridge bridge = bob.start(settings -> settings.jetStream(BOB).share(bob.parcels));

    if (own) {
      assertThatThrownBy(() -> bob.parcels.emit().scanned(0)).hasMessage("no such parcel");
    } else {
      store(1);
    }

    DeadLetter letter = await(bridge, 1).get(0);
    assertThat(letter.cause()).contains("final");
    assertThat(bob.heard).hasSize(1);
    broken.set(false);
    bridge.resend(letter);
    Waiting.until(() -> bob.heard.size() == 2);
    awaitSettled("bob");
    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void eventThatIsGivenUpIsKeptAndSentAgainToItsOwnDurableName() throws Exception {
    Node bob = node();
    Node other = node();
    AtomicBoolean broken = new AtomicBoolean(true);
    List<String> ids = new CopyOnWriteArrayList<>();
    bob.parcels.on(
        "parcel.scanned",
        event -> {
          ids.add(event.id() + " " + event.attempt());
          assertThat(broken).as("größer\r\n100%").isFalse();
        });
    NatsBridge bridge = bob.work(BOB.maxDeliveries(2));
    NatsBridge others = other.work(STREAM.durable("other"));
    store(1);

    DeadLetter letter = await(bridge, 1).get(0);
    MessageInfo original = admin().getMessage("PARCELS", 1);
    assertThat(letter.subject()).isEqualTo("belfry.parcel.scanned");
    assertThat(letter.data()).isEqualTo(original.getData());
    assertThat(letter.cause()).contains("after 2 deliveries", "größer\r\n100%");
    assertThat(others.deadLetters()).isEmpty();

    broken.set(false);
    bridge.deadLetters().forEach(bridge::resend);
    List.of("bob", "other").forEach(this::awaitSettled);

    String id = original.getHeaders().getFirst("Nats-Msg-Id");
    assertThat(ids).containsExactly(id + " 1", id + " 2", id + " 1");
    assertThat(other.heard).hasSize(1);
    assertThat(bridge.deadLetters()).isEmpty();
  }

  @Test
  void unreadableMessageIsKeptWholeEvenAtTheLargestSize() throws Exception {
    Node bob = node();
    NatsBridge bridge = bob.work(BOB);
    byte[] largest = new byte[(int) bob.connection.getMaxPayload()];
    byte[] typo =
        "{\"specversion\":\"1.0\",\"type\":\"parcel.scaned\",\"schemaversion\":\"1.1.0\"}"
            .getBytes(UTF_8);

    admin().jetStream().publish("belfry.parcel.noted", largest);
    admin().jetStream().publish("belfry.parcel.noted", new byte[0]);
    admin().jetStream().publish("belfry.parcel.audit.ofAnotherSchema", typo);
    admin().jetStream().publish("belfry.parcel.scaned", typo);
    List<DeadLetter> letters = await(bridge, 3);

    assertThat(letters).map(DeadLetter::data).containsExactly(largest, new byte[0], typo);
    assertThat(letters.get(2).cause()).contains("'parcel.scaned'", "does not have");
    letters.forEach(bridge::discard);
    assertThat(admin().getStreamInfo("PARCELS_DEAD").getStreamState().getMsgCount()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void eventStaysUnacknowledgedWhileItsDeadLetterIsRefused(int maxDeliver) throws Exception {
    Node bob = node();
    bob.start(settings -> settings.jetStream(STREAM).send(bob.parcels, "**"));
    admin().addOrUpdateConsumer("PARCELS", explicit().maxDeliver(maxDeliver).build());
    StreamConfiguration.Builder dead =
        StreamConfiguration.builder().name("PARCELS_DEAD").subjects("_BELFRY.dead.PARCELS.>");
    admin().addStream(dead.maximumMessageSize(10).build());
    NatsBridge bridge = bob.work(BOB);

    admin().jetStream().publish("belfry.parcel.noted", "not JSON".getBytes(UTF_8));
    Waiting.until(() -> !bob.errors.isEmpty());

    assertThat(bob.errors.get(0)).hasMessageContaining("stays unacknowledged");
    admin().updateStream(dead.maximumMessageSize(-1).build());
    assertThat(await(bridge, 1).get(0).data()).asString(UTF_8).isEqualTo("not JSON");
  }

  @Test
  void operatorsConsumerKeepsItsSettingsAndItsLimitMakesADeadLetter() throws Exception {
    Node bob = node();
    bob.parcels.on().scanned(number -> Math.floorDiv(1, number));
    store(5);
    admin()
        .addOrUpdateConsumer(
            "PARCELS",
            explicit()
                .description("Ours")
                .ackWait(ofSeconds(7))
                .maxDeliver(2)
                .maxAckPending(3)
                .maxBatch(2)
                .maxExpires(ofMillis(240))
                .build());
    ConsumerConfiguration before = consumer("bob").getConsumerConfiguration();

    NatsBridge bridge = bob.work(AS_IT_IS);
    awaitSettled("bob");

    ConsumerConfiguration after = consumer("bob").getConsumerConfiguration();
    assertThat(await(bridge, 1).get(0).cause()).startsWith("message 1 ");
    assertThat(after.getDescription()).startsWith("Ours [");
    assertThat(ConsumerConfiguration.builder(after).description("Ours").build().toJson())
        .isEqualTo(before.toJson());
    assertThat(Set.copyOf(bob.heard)).hasSize(5);
  }

  @Test
  void operatorsBackoffStaysUnlessTheUserGivesOne() throws Exception {
    store(1);
    admin()
        .addOrUpdateConsumer(
            "PARCELS", explicit().maxDeliver(10).backoff(ofSeconds(60), ofSeconds(600)).build());

    node().work(AS_IT_IS).close();
    assertThat(consumer("bob").getConsumerConfiguration().getBackoff()).hasSize(2);
    node().work(AS_IT_IS.backoff(ofMillis(1), ofMillis(1)));
    assertThat(consumer("bob").getConsumerConfiguration().getBackoff()).isEmpty();
  }

  @Test
  void lastDeliveryThatACrashUsedUpMakesADeadLetter() throws Exception {
    store(1);
    admin().addOrUpdateConsumer("PARCELS", explicit().ackWait(ofSeconds(1)).maxDeliver(1).build());
    pullOne();

    assertThat(await(node().work(AS_IT_IS), 1).get(0).cause()).contains("max_deliver");
  }

  @Test
  @Tag("slow")
  void eventThatKillsItsProcessEndsAsADeadLetterAndItsNeighboursDoNot() throws Exception {
    store(3);
    int deaths = 0;
    while (runFragileWorker() != 0) {
      assertThat(++deaths).isLessThan(10);
    }

    assertThat(deaths).as("3 if a slow start handed its first delivery back").isBetween(3, 4);
    assertThat(node().work(BOB).deadLetters())
        .singleElement()
        .satisfies(letter -> assertThat(letter.cause()).contains("message 2 ", "died"));
  }

  private int runFragileWorker() throws Exception {
    Process worker =
        Jvm.command(List.of("-XX:TieredStopAtLevel=1"), Fragile.class, broker.url())
            .redirectOutput(folder.resolve("worker.log").toFile())
            .start();
    try {
      Waiting.until(() -> !worker.isAlive());
      return worker.exitValue();
    } finally {
      worker.destroyForcibly();
    }
  }

  static final class Fragile {
    public static void main(String[] args) throws Exception {
      ParcelEventsEmitter parcels = ParcelEventsEmitter.create();
      parcels
          .on()
          .scanned(
              number -> {
                if (number == 1) {
                  Runtime.getRuntime().halt(9);
                }
              });
      try (Connection connection = Broker.connect(args[0]);
          NatsBridge bridge =
              NatsBridge.builder(connection)
                  .codec(JacksonCodec.create())
                  .jetStream(BOB.ackWait(ofMillis(500)))
                  .receive(parcels, "**")
                  .build()) {
        await(bridge, 1);
      }
    }
  }

  /** What a released version stored must always be readable. */
  @Test
  void storedRecordsOfFormatOneAreRead() throws Exception {
    Node bob = node();
    bob.parcels.on("parcel.scanned", event -> bob.heard.add("attempt " + event.attempt()));
    store(1);
    admin()
        .addOrUpdateConsumer(
            "PARCELS", explicit().description("[belfry-workers 1 r2 job:1.0.0:1x9k3:]").build());
    admin()
        .addStream(
            StreamConfiguration.builder()
                .name("PARCELS_DEAD")
                .subjects("_BELFRY.dead.PARCELS.>")
                .build());
    admin()
        .addStream(
            StreamConfiguration.builder()
                .name("PARCELS_ATTEMPTS")
                .subjects("_BELFRY.attempts.PARCELS.>")
                .build());
    long stored = admin().getMessage("PARCELS", 1).getTime().toInstant().toEpochMilli();
    admin()
        .jetStream()
        .publish("_BELFRY.attempts.PARCELS.bob.1-" + stored, "1 7 0".getBytes(UTF_8));
    admin()
        .jetStream()
        .publish(
            "_BELFRY.dead.PARCELS.bob",
            new Headers()
                .put("Belfry-Dead-Letter", "1")
                .put("Belfry-Subject", "belfry.parcel.noted")
                .put("Belfry-Sequence", "9")
                .put("Belfry-Cause", "a%0ab"),
            "bytes".getBytes(UTF_8));
    pullOne().nak();

    assertThatThrownBy(() -> node().work(BOB.revision(2))).hasMessageContaining("[job]");
    DeadLetter letter = await(bob.work(BOB.revision(3)), 1).get(0);

    assertThat(List.of(letter.subject(), letter.cause(), new String(letter.data(), UTF_8)))
        .containsExactly("belfry.parcel.noted", "a\nb", "bytes");
    bob.await("attempt 8");
  }
}
