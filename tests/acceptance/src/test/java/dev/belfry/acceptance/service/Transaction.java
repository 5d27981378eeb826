package dev.belfry.acceptance.service;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** A transaction on the database, which the buses know of too. It may stay open over many steps. */
final class Transaction {
  private static final ThreadLocal<Transaction> CURRENT = new ThreadLocal<>();

  final Replica replica;
  final List<Integer> orders = new ArrayList<>();
  final List<Integer> notes = new ArrayList<>();
  private final Connection connection;
  private final List<Runnable> onCommit = new ArrayList<>();

  Transaction(Replica replica, DataSource database) throws SQLException {
    this.replica = replica;
    connection = database.getConnection();
    connection.setAutoCommit(false);
  }

  static boolean afterCommit(Runnable action) {
    return CURRENT.get() != null && CURRENT.get().onCommit.add(action);
  }

  void run(Runnable emits) {
    CURRENT.set(this);
    try {
      replica.outbox.within(connection, emits);
    } finally {
      CURRENT.remove();
    }
  }

  void end(boolean commit, Ledger ledger) throws SQLException {
    try (connection) {
      if (!commit) {
        connection.rollback();
        return;
      }
      orders.forEach(ledger::commits);
      notes.forEach(replica.waiters::commits);
      connection.commit();
      onCommit.forEach(Runnable::run);
    }
  }
}
