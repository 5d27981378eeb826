package dev.belfry.acceptance.service;

import dev.belfry.acceptance.bridges.Backbone;
import dev.belfry.acceptance.bridges.OnJetStream;
import dev.belfry.acceptance.bridges.OnKafka;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two services under random steps, held to the guarantees by a {@link Ledger}. The shop has
 * replicas with one outbox and one durable name, and billing is one worker that receives from it.
 *
 * <p>{@code -Dservice.seeds=100} tries more seeds, and {@code -Dservice.first=7} starts elsewhere.
 * A seed fixes the steps and the failures, though not the threads' timing.
 */
class ServiceSimulationTest {
  private static final int STEPS = 250;

  private final DataSource database = new Sql(Database.H2.newUrl()).source;

  /** Billing's worker, and then the shop's. */
  private final List<Replica> replicas = new ArrayList<>();

  private final List<Transaction> open = new ArrayList<>();
  private Random random;
  private Ledger ledger;
  private Backbone backbone;
  private int numbers;

  static LongStream seeds() {
    long first = Long.getLong("service.first", 1);
    return LongStream.range(first, first + Long.getLong("service.seeds", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void guaranteesHoldOverJetStream(long seed, @TempDir Path folder) throws Exception {
    simulate(seed, new OnJetStream(folder));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("seeds")
  void guaranteesHoldOverKafka(long seed) throws SQLException {
    simulate(seed, new OnKafka());
  }

  private void simulate(long seed, Backbone broker) throws SQLException {
    random = new Random(new Random(seed).nextLong());
    ledger = new Ledger(seed, broker.ackWait());
    try (broker) {
      backbone = broker;
      try {
        for (int i = 0; i < 2 + seed % 3; i++) {
          replicas.add(start(i));
        }
        for (int step = 0; step < STEPS; step++) {
          step();
          LockSupport.parkNanos(random.nextInt(2_000_000));
        }
        settle();
      } finally {
        replicas.forEach(replica -> replica.close(false));
      }
    }
    ledger.check();
  }

  private Replica start(int index) {
    return new Replica(
        index == 0 ? "billing" : "shop", ledger, random, backbone, index == 0 ? null : database);
  }

  private Replica shop() {
    return replicas.get(1 + random.nextInt(replicas.size() - 1));
  }

  private void step() throws SQLException {
    int index = random.nextInt(replicas.size());
    Replica any = replicas.get(index);
    int choice = random.nextInt(100);
    if (choice < 45) {
      placeOrders();
    } else if (choice < 50) {
      changePrice();
    } else if (choice < 62) {
      beginNote();
    } else if (choice < 74 && !open.isEmpty()) {
      open.remove(random.nextInt(open.size())).end(random.nextInt(3) > 0, ledger);
    } else if (choice < 78) {
      shop().waiters.come();
    } else if (choice < 82) {
      shop().waiters.go();
    } else if (choice < 85) {
      any.togglePlugin();
    } else if (choice < 88) {
      any.toggleView();
    } else if (choice < 92) {
      any.upgrade(random.nextBoolean());
    } else if (choice < 99) {
      replicas.forEach(Replica::makeWhole);
    } else {
      endTransactions();
      any.close(random.nextBoolean());
      replicas.set(index, start(index));
    }
  }

  private void placeOrders() throws SQLException {
    Transaction transaction = new Transaction(shop(), database);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int number = ++numbers;
      transaction.orders.add(number);
      transaction.run(
          () -> transaction.replica.orders.emit().placed("c" + random.nextInt(6), number));
    }
    transaction.end(random.nextInt(5) > 0, ledger);
  }

  /** Prices have no key, so each is waited for. Their retries still overlap with the next ones. */
  private void changePrice() throws SQLException {
    replicas.forEach(Replica::makeWhole);
    for (int i = 0; i < 2; i++) {
      Transaction transaction = new Transaction(shop(), database);
      int number = ++numbers;
      transaction.orders.add(number);
      transaction.run(() -> transaction.replica.orders.emit().priced(number));
      transaction.end(true, ledger);
      Waiting.until(() -> ledger.hasReachedEachService(number));
    }
  }

  private void beginNote() throws SQLException {
    Transaction transaction = new Transaction(shop(), database);
    int number = ++numbers;
    transaction.notes.add(number);
    transaction.run(() -> transaction.replica.waiters.emit(number));
    open.add(transaction);
  }

  private void endTransactions() throws SQLException {
    while (!open.isEmpty()) {
      open.remove(0).end(random.nextBoolean(), ledger);
    }
  }

  private void settle() throws SQLException {
    endTransactions();
    replicas.forEach(Replica::makeWhole);
    Waiting.until(() -> replicas.get(1).outbox.backlog().size() == 0);
    Ledger.SERVICES.forEach(backbone::awaitSettled);
  }
}
