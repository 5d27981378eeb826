package dev.belfry.nats;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.Sticky;
import dev.belfry.events.Bus;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The base of the tests of a service's replicas. */
abstract class WithWorkers extends WithBroker {
  static final StreamOptions SHOP =
      STREAM.durable("shop").replay().backoff(Duration.ofMillis(20), Duration.ofMillis(20));

  @Events("account")
  interface Accounts {
    void paid(@Key String account, int number);

    @Sticky
    void priced(int cents);
  }

  final List<Throwable> errors = new CopyOnWriteArrayList<>();

  WithWorkers_AccountsEmitter replica(Bus.Builder bus) {
    var accounts = WithWorkers_AccountsEmitter.of(bus.build());
    accounts.bus().onError(failure -> errors.add(failure.cause()));
    return accounts;
  }

  NatsBridge work(WithWorkers_AccountsEmitter accounts, StreamOptions options) throws Exception {
    return bridge(settings -> settings.jetStream(options).receive(accounts, "**"));
  }

  NatsBridge share(WithWorkers_AccountsEmitter accounts, StreamOptions options) throws Exception {
    return bridge(settings -> settings.jetStream(options).share(accounts));
  }

  /** Stores what another service emits. */
  void publish(Consumer<Accounts> emits) throws Exception {
    var sender = WithWorkers_AccountsEmitter.create();
    try (NatsBridge bridge = bridge(settings -> settings.jetStream(STREAM).send(sender, "**"))) {
      bridge.confirm(() -> emits.accept(sender.emit())).join();
    }
  }
}
