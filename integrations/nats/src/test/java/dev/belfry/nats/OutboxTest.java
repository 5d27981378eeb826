package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.Outbox;
import io.nats.client.api.StreamConfiguration;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A bridge is one of the listeners of an outbox's events. */
class OutboxTest extends WithBroker {
  private final Sql sql = new Sql(Database.H2.newUrl());

  private Outbox outbox(Node node) {
    Outbox outbox =
        Outbox.builder(sql.source)
            .codec(JacksonCodec.create())
            .share(node.parcels)
            .backoff(Duration.ofMillis(1), Duration.ofMillis(50))
            .build();
    outbox.start();
    return outbox;
  }

  @Test
  void eventStaysInTheOutboxUntilJetStreamHasStoredItUnderTheSameId() throws Exception {
    Node sender = node();
    sender.start(settings -> settings.jetStream(STREAM).send(sender.parcels, "**"));
    List<String> ids = new CopyOnWriteArrayList<>();
    sender.parcels.on("parcel.scanned", event -> ids.add(event.id()));
    try (Outbox outbox = outbox(sender)) {
      broker.kill();
      sql.commit(
          connection ->
              outbox.within(
                  connection, () -> IntStream.range(0, 2).forEach(sender.parcels.emit()::scanned)));
      Waiting.until(() -> ids.size() == 2);
      assertThat(outbox.backlog().size()).isEqualTo(2);

      broker.start();
      Waiting.until(() -> outbox.backlog().size() == 0);
    }

    Node receiver = node();
    List<String> received = new CopyOnWriteArrayList<>();
    receiver.parcels.on("parcel.scanned", event -> received.add(event.id()));
    receiver.work(STREAM.durable("worker").replay());
    awaitSettled("worker");
    assertThat(received).containsExactlyInAnyOrderElementsOf(ids);
  }

  @Test
  void eventThatTheStreamRefusesIsTriedAgainAndNamedListenersAreNot() throws Exception {
    Node sender = node();
    sender.start(settings -> settings.jetStream(STREAM).send(sender.parcels, "**"));
    AtomicInteger calls = new AtomicInteger();
    sender
        .parcels
        .on(ListenOptions.defaults().name("count"))
        .noted(text -> calls.incrementAndGet());
    StreamConfiguration roomy = admin().getStreamInfo("PARCELS").getConfiguration();
    admin().updateStream(StreamConfiguration.builder(roomy).maximumMessageSize(10).build());
    try (Outbox outbox = outbox(sender)) {
      sql.commit(
          connection -> outbox.within(connection, () -> sender.parcels.emit().noted("long")));
      Waiting.until(() -> sender.heard.size() > 1);

      admin().updateStream(roomy);
      Waiting.until(() -> outbox.backlog().size() == 0);
    }

    assertThat(admin().getStreamInfo("PARCELS").getStreamState().getMsgCount()).isOne();
    assertThat(calls).hasValue(1);
  }

  @Test
  void eventThatHasComeOverABridgeIsNotStored() throws Exception {
    Node receiver = node();
    receiver.share();
    Node sender = node();
    sender.share();
    try (Outbox outbox =
        Outbox.builder(sql.source)
            .codec(JacksonCodec.create())
            .share(receiver.parcels)
            .transactions(
                () -> {
                  throw new AssertionError("It was offered to the outbox.");
                })
            .build()) {
      sender.parcels.emit().scanned(1);

      receiver.await("parcel.scanned[1]");
      assertThat(outbox.backlog().size()).isZero();
    }
  }
}
