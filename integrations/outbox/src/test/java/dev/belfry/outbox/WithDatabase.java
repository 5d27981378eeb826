package dev.belfry.outbox;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;

/** The base of tests on a real database, with buses that stand for processes. */
abstract class WithDatabase {
  /** One bus with an outbox, which notes what it hears and what goes wrong. */
  final class Node {
    final AccountEventsEmitter accounts;
    final List<String> heard = new CopyOnWriteArrayList<>();
    final List<Throwable> errors = new CopyOnWriteArrayList<>();
    final Outbox outbox;

    Node(Bus.Builder bus, UnaryOperator<Outbox.Builder> settings) {
      this(bus, settings.apply(builder()));
    }

    Node(Bus.Builder bus, Outbox.Builder builder) {
      accounts = AccountEventsEmitter.of(bus.build());
      accounts.on("**", ListenOptions.defaults().order(-1), event -> heard.add(event.toString()));
      accounts.bus().onError(failure -> errors.add(failure.cause()));
      outbox = build(builder.share(accounts));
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

    void awaitErrors(int count, String text) {
      Waiting.until(
          () -> errors.stream().filter(error -> error.toString().contains(text)).count() >= count);
    }

    DeadLetter awaitDeadLetter() {
      Waiting.until(() -> outbox.deadLetters().findAny().isPresent());
      return outbox.deadLetters().findFirst().orElseThrow();
    }
  }

  String url;
  Sql sql;
  private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

  void useSchema(String newUrl) {
    url = newUrl;
    sql = new Sql(url);
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : open) {
      each.close();
    }
  }

  /** Has something closed after the test, before all that was opened earlier. */
  <T extends AutoCloseable> T opened(T thing) {
    open.push(thing);
    return thing;
  }

  HikariDataSource pool(String at, int size) {
    HikariDataSource pool = opened(new HikariDataSource());
    pool.setJdbcUrl(at);
    pool.setMaximumPoolSize(size);
    pool.setMinimumIdle(0);
    return pool;
  }

  /** Returns where the outboxes get their connections. */
  DataSource source() {
    return sql.source;
  }

  Outbox.Builder builder() {
    return builder(source());
  }

  Outbox.Builder builder(DataSource source) {
    return Outbox.builder(source)
        .codec(JacksonCodec.create())
        .pollInterval(Duration.ofMillis(10))
        .backoff(Duration.ofMillis(1), Duration.ofMillis(10));
  }

  Outbox build(Outbox.Builder builder) {
    return opened(builder.build());
  }

  Node node() {
    return node(settings -> settings);
  }

  Node node(Outbox.Builder builder) {
    return new Node(Bus.builder(), builder);
  }

  Node node(UnaryOperator<Outbox.Builder> settings) {
    return new Node(Bus.builder(), settings);
  }
}
