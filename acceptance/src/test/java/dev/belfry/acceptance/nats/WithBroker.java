package dev.belfry.acceptance.nats;

import dev.belfry.acceptance.Waiting;
import dev.belfry.events.Bus;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import io.nats.client.Connection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of the bridge's tests: a broker, and buses that stand for processes. */
abstract class WithBroker {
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

  @BeforeEach
  void startBroker() throws IOException {
    broker = new Broker(folder);
  }

  @AfterEach
  void stopAll() {
    try (Broker started = broker) {
      bridges.forEach(NatsBridge::close);
    }
  }

  Node node() throws IOException, InterruptedException {
    return new Node(Bus.builder());
  }
}
