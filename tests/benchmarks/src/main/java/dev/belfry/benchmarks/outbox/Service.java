package dev.belfry.benchmarks.outbox;

import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.Outbox;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;

/** One instance of a service with an outbox, whose listener only counts. */
final class Service implements AutoCloseable {
  final PaymentsEmitter payments = PaymentsEmitter.create();
  final DataSource source;
  final Outbox outbox;

  Service(DataSource source, Semaphore heard) {
    this.source = source;
    payments.on().made((account, cents) -> heard.release());
    outbox = Outbox.builder(source).codec(JacksonCodec.create()).share(payments).build();
  }

  /** Returns a connection with one event that has yet to be committed. */
  Connection store(String account) throws SQLException {
    Connection connection = source.getConnection();
    connection.setAutoCommit(false);
    outbox.within(connection, () -> payments.emit().made(account, 4200));
    return connection;
  }

  void commit(String account) throws SQLException {
    try (Connection connection = store(account)) {
      connection.commit();
    }
  }

  static void await(Semaphore heard, int events) throws InterruptedException {
    if (!heard.tryAcquire(events, 10, TimeUnit.MINUTES)) {
      throw new IllegalStateException("Not every event was heard.");
    }
  }

  @Override
  public void close() {
    outbox.close();
  }
}
