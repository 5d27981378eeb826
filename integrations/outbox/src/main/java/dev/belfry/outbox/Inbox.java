package dev.belfry.outbox;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.events.Event;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Retries;
import dev.belfry.support.Daemons;
import dev.belfry.support.Require;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Makes a listener's effect on the database happen exactly once, though it may hear an event many
 * times. It records the event under the listener's name, in the transaction of that effect.
 *
 * <pre>{@code
 * Inbox inbox = Inbox.builder(dataSource).keepFor(Duration.ofDays(30)).build();
 *
 * accounts.on(Paid.class, event ->
 *     inbox.once("ledger", event, transaction -> credit(transaction, event.payload())));
 * }</pre>
 *
 * <p>It needs no outbox, and serves events from a broker alike. Any thread may use it.
 */
public final class Inbox implements AutoCloseable {
  /** A listener's writes. */
  @FunctionalInterface
  public interface Effect {
    /**
     * Writes on the connection, and neither commits, rolls back nor closes it.
     *
     * @throws SQLException to have the transaction rolled back
     */
    void apply(Connection transaction) throws SQLException;
  }

  private final Store store;
  private final InboxRecords records;
  private final ScheduledExecutorService cleaner =
      Executors.newSingleThreadScheduledExecutor(Daemons.inheriting("belfry-inbox"));

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  private Inbox(Store store, Duration keptFor) {
    this.store = store;
    this.records = new InboxRecords(store, keptFor);
    cleaner.scheduleWithFixedDelay(
        this::purge, 0, Purge.pauseFor(keptFor).toMillis(), MILLISECONDS);
  }

  /** Returns a builder of an inbox whose tables are in the database that the listeners write to. */
  public static Builder builder(DataSource dataSource) {
    return new Builder(new Placement(dataSource));
  }

  /**
   * Applies an effect and records the event, in one new transaction, unless this listener has done
   * so before. It blocks for the database. What the effect throws rolls both back, and is thrown.
   *
   * @param listener a name that no other listener of this event uses, and that never changes
   * @return whether this was the first time
   * @throws OutboxException in place of an {@code SQLException}. Let it fail the listener, so that
   *     the event comes again.
   */
  public boolean once(String listener, Event<?> event, Effect effect) {
    Require.text(listener, "listener's name");
    Require.present(effect, "effect");
    String id = identityOf(event);
    try (Connection connection = store.source().getConnection();
        ListenerTransaction transaction = new ListenerTransaction(connection, store.limits())) {
      if (!records.add(connection, listener, id)) {
        return false;
      }
      records.applyWhole(connection, listener, id, effect);
      transaction.commit();
      return true;
    } catch (SQLException e) {
      throw failure(listener, id, e);
    }
  }

  /**
   * Records an event in a transaction of your own, and tells whether this listener hears it for the
   * first time. Call it before you write, and write only if it says so. It blocks while another
   * transaction that has recorded the same is open.
   *
   * @param listener a name that no other listener of this event uses, and that never changes
   * @throws IllegalArgumentException if the connection is in auto-commit mode
   * @throws OutboxException if it cannot be recorded. Roll back, and let it fail the listener.
   */
  public boolean firstTime(Connection transaction, String listener, Event<?> event) {
    return firstTime(transaction, listener, identityOf(event));
  }

  /**
   * Like {@link #firstTime(Connection, String, Event)}, for anything that has an id which is the
   * same each time that it comes, and that nothing else has.
   */
  public boolean firstTime(Connection transaction, String listener, String id) {
    Require.text(listener, "listener's name");
    Require.text(id, "id");
    Writer.checkInTransaction(Require.present(transaction, "connection"), "the record");
    try {
      return records.add(transaction, listener, id);
    } catch (SQLException e) {
      throw failure(listener, id, e);
    }
  }

  private static String identityOf(Event<?> event) {
    return DurableEvent.identityOf(Require.present(event, "event"));
  }

  private static OutboxException failure(String listener, String id, SQLException cause) {
    return new OutboxException(
        "Listener '" + listener + "' has not finished with event " + id + ": " + cause.getMessage(),
        cause);
  }

  private void purge() {
    TableNames tables = store.tables();
    Purge purge = new Purge(tables, tables.of("inbox"), "digest", "expires_at", Duration.ZERO);
    try {
      boolean more = true;
      while (more && !cleaner.isShutdown()) {
        more = store.borrow("The inbox's old records cannot be removed", purge::step);
      }
    } catch (RuntimeException | Error e) {
      if (!cleaner.isShutdown()) {
        Log.warn(e.getMessage() + " It will be tried again.", e);
      }
    }
  }

  /** Stops removing old records. Listeners that are still running can go on recording. */
  @Override
  public void close() {
    cleaner.shutdown();
  }

  /** The settings of an inbox. */
  public static final class Builder {
    private final Placement placement;
    private @Nullable Duration keptFor;

    private Builder(Placement placement) {
      this.placement = placement;
    }

    /**
     * Sets how long a record is kept. It is required. An event that comes again after that takes
     * effect again, so allow for the oldest dead letter or stream that you would replay.
     *
     * @throws IllegalArgumentException if the time is under 1 ms, or 10 years or more
     */
    public Builder keepFor(Duration time) {
      keptFor = Retries.time(time, 1, "time to keep records");
      return this;
    }

    /** As {@link Outbox.Builder#schema}. */
    public Builder schema(String name) {
      placement.schema(name);
      return this;
    }

    /** As {@link Outbox.Builder#tablePrefix}. */
    public Builder tablePrefix(String prefix) {
      placement.prefix(prefix);
      return this;
    }

    /** As {@link Outbox.Builder#checkTablesOnly}. */
    public Builder checkTablesOnly() {
      placement.checkTablesOnly();
      return this;
    }

    /** As {@link Outbox.Builder#statementTimeout}. An effect's own statements have no limit. */
    public Builder statementTimeout(Duration limit) {
      placement.statementTimeout(limit);
      return this;
    }

    /**
     * Makes the inbox. It blocks while it makes or checks the tables, which several instances may
     * do at once.
     *
     * @throws IllegalArgumentException if no time to keep records is set
     * @throws OutboxException if the database cannot be reached or is not a supported one, or if
     *     its tables are from a newer Belfry, or are missing and may only be checked
     */
    public Inbox build() {
      Require.that(
          keptFor != null,
          "An inbox needs a time to keep its records. Add keepFor(Duration.ofDays(30)).");
      return new Inbox(placement.open(TableSet.INBOX), Objects.requireNonNull(keptFor));
    }
  }
}
