package dev.belfry.outbox;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The base of the contract: each test runs on every database, with buses that stand for processes.
 */
@ParameterizedClass
@EnumSource(Database.class)
abstract class WithDatabase {
  /** One bus with an outbox, which notes what it hears and what goes wrong. */
  final class Node {
    final AccountEventsEmitter accounts;
    final List<String> heard = new CopyOnWriteArrayList<>();
    final List<Throwable> errors = new CopyOnWriteArrayList<>();
    final Outbox outbox;

    Node(Bus.Builder bus, UnaryOperator<Outbox.Builder> settings) {
      accounts = AccountEventsEmitter.of(bus.build());
      accounts.on("**", ListenOptions.defaults().order(-1), event -> heard.add(event.toString()));
      accounts.bus().onError(failure -> errors.add(failure.cause()));
      outbox = build(settings.apply(builder().share(accounts)));
    }

    Node start() {
      outbox.start();
      return this;
    }

    void commit(Consumer<AccountEvents> emits) {
      sql.commit(connection -> outbox.within(connection, () -> emits.accept(accounts.emit())));
    }

    void await(String event) {
      Waiting.until(() -> heard.contains(event));
    }

    void awaitEmpty() {
      Waiting.until(() -> outbox.backlog().equals(new Backlog(0, Duration.ZERO, 0)));
    }

    DeadLetter awaitDeadLetter() {
      Waiting.until(() -> outbox.deadLetters().findAny().isPresent());
      return outbox.deadLetters().findFirst().orElseThrow();
    }
  }

  @Parameter Database database;
  String url;
  Sql sql;
  private final List<Outbox> outboxes = new CopyOnWriteArrayList<>();

  @BeforeEach
  void makeSchema() {
    url = database.newUrl();
    sql = new Sql(url);
  }

  @AfterEach
  void closeAll() {
    outboxes.forEach(Outbox::close);
  }

  Outbox.Builder builder() {
    return Outbox.builder(sql.source)
        .codec(JacksonCodec.create())
        .pollInterval(Duration.ofMillis(10))
        .backoff(Duration.ofMillis(1), Duration.ofMillis(10));
  }

  Outbox build(Outbox.Builder builder) {
    Outbox outbox = builder.build();
    outboxes.add(outbox);
    return outbox;
  }

  Node node() {
    return node(settings -> settings);
  }

  Node node(UnaryOperator<Outbox.Builder> settings) {
    return new Node(Bus.builder(), settings);
  }
}
