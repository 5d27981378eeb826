package dev.belfry.nats;

import dev.belfry.events.Bus;
import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import io.nats.client.Connection;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.ConsumerInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of the bridge's tests: a broker, and buses that stand for processes. */
abstract class WithBroker {
  /** The server may put a redelivery off by one ack wait, which must be well within a test's. */
  static final StreamOptions STREAM = StreamOptions.of("PARCELS").ackWait(Duration.ofSeconds(5));

  /** One bus with its own connection, which notes what it hears and what goes wrong. */
  final class Node {
    final ParcelEventsEmitter parcels;
    final List<String> heard = Collections.synchronizedList(new ArrayList<>());
    final List<Throwable> errors = new CopyOnWriteArrayList<>();
    final NatsBridge.Builder builder;
    final Connection connection = broker.connect();

    Node(Bus.Builder bus) throws IOException, InterruptedException {
      parcels = ParcelEventsEmitter.of(bus.build());
      parcels.on("**", event -> heard.add(event.toString()));
      parcels.bus().onError(failure -> errors.add(failure.cause()));
      builder =
          NatsBridge.builder(connection)
              .codec(JacksonCodec.create())
              .closeTimeout(Duration.ofSeconds(5));
    }

    NatsBridge start(UnaryOperator<NatsBridge.Builder> settings) {
      bridges.add(settings.apply(builder).build());
      return bridges.get(bridges.size() - 1);
    }

    /** Only receives, so that all that it hears has come through the stream. */
    NatsBridge work(StreamOptions options) {
      return start(settings -> settings.jetStream(options).receive(parcels, "**"));
    }

    NatsBridge share() {
      return start(settings -> settings.share(parcels));
    }

    void await(String event) {
      Waiting.until(() -> heard.contains(event));
    }
  }

  private final List<NatsBridge> bridges = new ArrayList<>();
  @TempDir Path folder;
  Broker broker;
  private JetStreamManagement admin;

  @BeforeEach
  void startBroker() throws IOException {
    broker = new Broker(folder, config());
  }

  String config() {
    return "";
  }

  @AfterEach
  void stopAll() {
    try (Broker started = broker) {
      bridges.forEach(NatsBridge::close);
    }
  }

  /** Starts a bridge for any emitter, on a connection of its own. */
  NatsBridge bridge(UnaryOperator<NatsBridge.Builder> settings)
      throws IOException, InterruptedException {
    return node().start(settings);
  }

  JetStreamManagement admin() throws IOException, InterruptedException {
    if (admin == null) {
      admin = broker.connect().jetStreamManagement();
    }
    return admin;
  }

  /** Stores the events {@code scanned(0)} and up. */
  void store(int count) throws IOException, InterruptedException {
    Node sender = node();
    sender
        .start(settings -> settings.jetStream(STREAM).send(sender.parcels, "**"))
        .confirm(() -> IntStream.range(0, count).forEach(sender.parcels.emit()::scanned))
        .join();
  }

  ConsumerInfo consumer(String name) {
    try {
      return admin().getConsumerInfo("PARCELS", name);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  void awaitSettled(String name) {
    Waiting.until(
        () -> {
          ConsumerInfo now = consumer(name);
          return now.getNumPending() + now.getNumAckPending() == 0;
        });
  }

  Node node() throws IOException, InterruptedException {
    return new Node(Bus.builder());
  }
}
