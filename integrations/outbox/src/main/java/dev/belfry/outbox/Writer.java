package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.events.Event;
import dev.belfry.messages.format.EventFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes the events that are emitted inside a transaction, on that transaction's connection. */
final class Writer {
  /** One use of {@link #within}. */
  private static final class Block {
    final Connection connection;
    @Nullable RuntimeException failure;

    Block(Connection connection) {
      this.connection = connection;
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // Per outbox, and emptied after each use.
  private final ThreadLocal<Block> current = new ThreadLocal<>();

  private final Predicate<Consumer<Connection>> transactions;
  private final String sql;
  private final Limits limits;
  private final Runnable onStored;

  Writer(Store store, Predicate<Consumer<Connection>> transactions, Runnable onStored) {
    this.sql =
        "INSERT INTO "
            + store.tables().events()
            + " (lane, event_name, event_key, message, message_bytes) VALUES (?, ?, ?, ?, ?)";
    this.limits = store.limits();
    this.transactions = transactions;
    this.onStored = onStored;
  }

  void within(Connection connection, Runnable emits) {
    checkInTransaction(connection, "an event");
    Block outer = current.get();
    Block block = new Block(connection);
    current.set(block);
    try {
      emits.run();
    } finally {
      if (outer == null) {
        current.remove();
      } else {
        current.set(outer);
        if (outer.connection.equals(connection) && outer.failure == null) {
          outer.failure = block.failure;
        }
      }
    }
    // The caller must not commit without the event, though a catch or an error policy hid the
    // failure.
    if (block.failure != null) {
      throw block.failure;
    }
  }

  /** Stores an event if this thread is in a transaction, and tells whether it did. */
  boolean store(EventFormat format, Event<?> event) {
    Block block = current.get();
    if (block != null) {
      try {
        write(block.connection, format, event);
      } catch (RuntimeException failure) {
        block.failure = block.failure == null ? failure : block.failure;
        throw failure;
      }
      return true;
    }
    return transactions.test(connection -> write(connection, format, event));
  }

  private void write(Connection connection, EventFormat format, Event<?> event) {
    checkInTransaction(connection, "an event");
    insert(connection, format, event);
    onStored.run();
  }

  static void checkInTransaction(Connection connection, String what) {
    try {
      if (connection.getAutoCommit()) {
        throw new IllegalArgumentException(
            "The connection is in auto-commit mode, so "
                + what
                + " would commit on its own. Call setAutoCommit(false) first.");
      }
    } catch (SQLException e) {
      throw new OutboxException("The connection cannot be used: " + e.getMessage(), e);
    }
  }

  private void insert(Connection connection, EventFormat format, Event<?> event) {
    try (PreparedStatement insert = connection.prepareStatement(sql)) {
      byte[] message = format.encode(event.id(), event.args());
      String key = format.keyText(event);
      Session.bind(
          insert, laneOf(key), event.name(), key, new String(message, UTF_8), message.length);
      NetworkTimeout.during(connection, limits, insert::executeUpdate);
    } catch (IOException | SQLException e) {
      throw new OutboxException(
          "Event '"
              + event.name()
              + "' was not stored, so roll its transaction back: "
              + e.getMessage(),
          e);
    }
  }

  /** A hash, so that a key may have any length. An event with no key gets a lane of its own. */
  private static long laneOf(@Nullable String key) {
    return key == null
        ? ThreadLocalRandom.current().nextLong()
        : ByteBuffer.wrap(Texts.sha256(key)).getLong();
  }
}
