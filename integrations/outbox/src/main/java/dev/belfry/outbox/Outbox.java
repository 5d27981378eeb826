package dev.belfry.outbox;

import dev.belfry.codec.Codec;
import dev.belfry.events.Emitter;
import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.Scope;
import dev.belfry.messages.EventData;
import dev.belfry.messages.format.Backoff;
import dev.belfry.messages.format.EventFormat;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.Shares;
import dev.belfry.support.Require;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Stores events in the transaction that causes them, and delivers them after it has committed. Each
 * listener then hears an event at least once, even if the process dies, and never after a rollback.
 *
 * <pre>{@code
 * Outbox outbox = Outbox.builder(dataSource).codec(JacksonCodec.create()).share(orders).build();
 * outbox.start();   // once the listeners are subscribed
 *
 * outbox.within(connection, () -> orders.emit().placed("c-7", order));   // nobody hears it yet
 * connection.commit();   // now the listeners do, here or in another instance
 * }</pre>
 *
 * <p>Any number of instances share the work. Events with the same {@code @Key} are heard one at a
 * time, in the order they were stored. What goes wrong in delivery reaches the bus's error
 * listeners.
 */
public final class Outbox implements AutoCloseable {
  private final Store store;
  private final Settings settings;
  private final Operations operations;
  private final Worker worker;
  private final Writer writer;
  private final List<Relay> relays;

  /** Whether a framework supplies connections. No call could then refuse an emit after a close. */
  private final boolean hooked;

  private final Scope diversions = Scope.create();

  // Guarded by this.
  private boolean started;
  private boolean closed;

  /** How many uses of {@link #within} are under way. Their emits are stored even after a close. */
  private int blocks;

  private Outbox(Builder builder, Codec codec) {
    Map<String, EventFormat> formats = builder.shares.events(codec, "an outbox", Log::warn);
    relays = formats.values().stream().map(EventFormat::relay).distinct().toList();
    store = builder.placement.open(TableSet.OUTBOX);
    settings = builder.settings(PoolSize.of(store.source()));
    operations = new Operations(store);
    worker = new Worker(store, new Listeners(formats, codec, settings), settings);
    hooked = builder.transactions != null;
    writer =
        new Writer(
            store,
            Objects.requireNonNullElse(builder.transactions, write -> false),
            worker::expectWork);
    try {
      for (Relay relay : relays) {
        diversions.add(
            relay.divert(
                event -> store(Objects.requireNonNull(formats.get(event.name())), relay, event)));
      }
    } catch (RuntimeException busClosed) {
      diversions.close();
      throw busClosed;
    }
  }

  /** Where patterns overlap, an event is offered more than once. */
  private boolean store(EventFormat format, Relay offeredBy, Event<?> event) {
    return format.relay() == offeredBy && writer.store(format, event);
  }

  /** Returns a builder of an outbox whose tables are in this database. */
  public static Builder builder(DataSource dataSource) {
    return new Builder(new Placement(dataSource));
  }

  /**
   * Has this process deliver events too, on threads of its own, and returns at once. It borrows a
   * connection for each round of work. Subscribe the listeners and build any bridge first: an event
   * is finished when those that are there have heard it. Starting again only ends a {@link #pause}.
   *
   * @throws IllegalStateException if the outbox is closed
   */
  public synchronized void start() {
    checkOpen();
    if (!started) {
      started = true;
      PoolSize.of(store.source()).ifPresent(this::warnIfTooSmall);
      worker.start();
    }
    worker.resume();
  }

  /**
   * Stops delivering until the next {@link #start}, and goes on storing. It blocks until the
   * listeners that are running have finished, for the {@link Builder#closeTimeout} at most.
   */
  public void pause() {
    worker.pause();
  }

  private void warnIfTooSmall(int pool) {
    if (settings.threads() >= pool && settings.threads() > PoolSize.threadsFor(pool)) {
      Log.warn(
          "The outbox has "
              + settings.threads()
              + " threads, and its pool "
              + pool
              + " connections. Listeners that use the pool can take them all, and wait for ever if each needs a second. Call fitThreadsToPool(), set threads("
              + PoolSize.threadsFor(pool)
              + "), or enlarge the pool.");
    }
  }

  /**
   * Runs code, and writes each shared event that it emits on this thread to a connection, in that
   * connection's transaction. It blocks for each write. No listener hears those events until you
   * commit. Other events are delivered as usual.
   *
   * @throws IllegalArgumentException if the connection is in auto-commit mode
   * @throws OutboxException if an event could not be written, even if the code has caught that.
   *     Roll the transaction back.
   * @throws IllegalStateException if the outbox is closed
   */
  public void within(Connection connection, Runnable emits) {
    synchronized (this) {
      checkOpen();
      blocks++;
    }
    try {
      writer.within(
          Require.present(connection, "connection"), Require.present(emits, "code that emits"));
    } finally {
      synchronized (this) {
        blocks--;
        stopStoringIfDone();
      }
    }
  }

  private void stopStoringIfDone() {
    if (closed && blocks == 0 && !hooked) {
      diversions.close();
    }
  }

  /**
   * Returns the size and age of the backlog. It blocks while the database counts the table.
   *
   * @throws OutboxException if the database cannot be read
   */
  public Backlog backlog() {
    return operations.backlog();
  }

  /**
   * Returns the dead letters, oldest first. It blocks for the database, and again as the stream is
   * read.
   *
   * <pre>{@code
   * outbox.deadLetters().forEach(outbox::retry);
   * }</pre>
   *
   * @throws OutboxException if the database cannot be read, here or while the stream is
   */
  public Stream<DeadLetter> deadLetters() {
    return operations.deadLetters();
  }

  /**
   * Has a dead letter delivered again, with a fresh count of attempts, and then the events behind
   * it. Named listeners that had finished are not called again. It blocks for the database.
   *
   * @return false if it is no longer a dead letter
   * @throws OutboxException if the database cannot be changed
   */
  public boolean retry(DeadLetter letter) {
    return operations.retry(Require.present(letter, "dead letter"));
  }

  /**
   * Removes a dead letter for good, so that the events behind it go on. It blocks for the database.
   *
   * @return false if it is no longer a dead letter
   * @throws OutboxException if the database cannot be changed
   */
  public boolean discard(DeadLetter letter) {
    return operations.discard(Require.present(letter, "dead letter"));
  }

  /**
   * Stops delivering, and then refuses {@link #within}. It blocks until the listeners that are
   * running have finished, for the {@link Builder#closeTimeout} at most. All other events stay in
   * the table, for another instance or the next start. Close it before its bridge and data source.
   */
  @Override
  public void close() {
    worker.close();
    synchronized (this) {
      closed = true;
      stopStoringIfDone();
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("This outbox is closed.");
    }
    if (!relays.stream().allMatch(Relay::isAttached)) {
      throw new IllegalStateException(
          "The view that brought this outbox's events is closed. Build a new outbox.");
    }
  }

  /** The settings of an outbox. */
  public static final class Builder {
    private final Placement placement;
    private final Shares shares = new Shares();
    private @Nullable Codec codec;
    private @Nullable Predicate<Consumer<Connection>> transactions;
    private boolean fitsThreadsToPool;
    private int threads = 16;
    private int maxDeliveries = Retries.DEFAULT_DELIVERIES;
    private Backoff backoff = Backoff.DEFAULT;
    private Duration lease = Duration.ofSeconds(15);
    private Duration pollInterval = Duration.ofMillis(60);
    private @Nullable Duration keepFinished;
    private Duration grace = Retries.DEFAULT_GRACE;
    private Duration closeTimeout = Duration.ofSeconds(10);

    private Builder(Placement placement) {
      this.placement = placement;
    }

    /**
     * Sets the JSON codec of the arguments. It is required.
     *
     * @throws IllegalArgumentException if the codec's media type is not JSON
     */
    public Builder codec(Codec codec) {
      Require.that(
          codec != null && codec.mediaType().contains("json"), "The codec must be one for JSON.");
      this.codec = codec;
      return this;
    }

    /**
     * Stores and delivers all of an emitter's void events.
     *
     * @throws IllegalArgumentException if the emitter has no void event
     */
    public Builder share(Emitter<?> emitter) {
      return share(emitter, "**");
    }

    /**
     * Stores and delivers those of an emitter's void events that match a pattern.
     *
     * @throws IllegalArgumentException if the pattern is malformed, or matches no void event
     */
    public Builder share(Emitter<?> emitter, String pattern) {
      shares.add(emitter, pattern);
      return this;
    }

    /**
     * Also reads an emitter's events that were stored with a range of other schema versions, such
     * as {@code ^1}. Without this, only those of its own major version are read.
     *
     * @throws IllegalArgumentException if the range is malformed
     */
    public Builder accept(Emitter<?> emitter, String versions) {
      return accept(emitter, versions, data -> {});
    }

    /**
     * Like {@link #accept(Emitter, String)}, with a function that changes their arguments before
     * they are read. If it throws, the event becomes a dead letter.
     *
     * @throws IllegalArgumentException if the range is malformed
     */
    public Builder accept(Emitter<?> emitter, String versions, Consumer<EventData> upgrade) {
      shares.accept(emitter, versions, upgrade);
      return this;
    }

    /**
     * Lets a framework say which transaction an emit is in, so that {@link Outbox#within} is not
     * needed. The supplier is asked on the emitting thread. It returns that transaction's
     * connection, which is not closed, or null to have the event delivered as usual. Such emits are
     * stored even after the outbox is closed.
     *
     * <p>For integrations. An application has no need of it.
     */
    public Builder transactions(Supplier<@Nullable Connection> current) {
      Require.present(current, "supplier of connections");
      return writeThrough(
          write -> {
            Connection connection = current.get();
            if (connection != null) {
              write.accept(connection);
            }
            return connection != null;
          });
    }

    /**
     * Like {@link #transactions}, for a framework that may have to commit the event itself. The
     * hook is given the write of each emit. It runs that on a connection and returns true, or
     * returns false to have the event delivered as usual.
     *
     * <p>For integrations. An application has no need of it.
     */
    public Builder writeThrough(Predicate<Consumer<Connection>> hook) {
      transactions = Require.present(hook, "hook");
      return this;
    }

    /** Has {@link #build} only check the tables, for teams that run the shipped SQL themselves. */
    public Builder checkTablesOnly() {
      placement.checkTablesOnly();
      return this;
    }

    /**
     * Sets the schema of the tables, which on MariaDB and MySQL is a database. It must exist. The
     * default is the current schema of the connection that {@link #build} borrows.
     *
     * @throws IllegalArgumentException if the name is blank
     */
    public Builder schema(String name) {
      placement.schema(name);
      return this;
    }

    /**
     * Sets what the tables' names start with in place of {@code belfry_}, so that several outboxes
     * can share a schema.
     *
     * @throws IllegalArgumentException unless it has 1 to 30 small letters, digits and underscores,
     *     and starts with no digit
     */
    public Builder tablePrefix(String prefix) {
      placement.prefix(prefix);
      return this;
    }

    /**
     * Sets how long any statement may take, an emit's among them. The default is 10 seconds.
     *
     * @throws IllegalArgumentException if the limit is under 100 ms, or 10 years or more
     */
    public Builder statementTimeout(Duration limit) {
      placement.statementTimeout(limit);
      return this;
    }

    /**
     * Sets how many events this instance may deliver at once. The default is 16.
     *
     * @throws IllegalArgumentException if the count is less than 1
     */
    public Builder threads(int count) {
      Require.that(count >= 1, "The number of threads must be at least 1.");
      threads = count;
      fitsThreadsToPool = false;
      return this;
    }

    /**
     * Lowers the number of threads until each listener can have two connections of the pool, and
     * one is left. That is 4 for a pool of 10. It knows HikariCP, DBCP 2 and the pools of Tomcat
     * and H2, and does nothing for another. A later call of {@link #threads} overrides it.
     */
    public Builder fitThreadsToPool() {
      fitsThreadsToPool = true;
      return this;
    }

    /**
     * Sets how often listeners may fail on an event before it becomes a dead letter. The default is
     * 40, which with the default backoff lasts nearly 16 minutes.
     *
     * @throws IllegalArgumentException if the count is less than 1
     */
    public Builder maxDeliveries(int count) {
      maxDeliveries = Retries.deliveries(count);
      return this;
    }

    /**
     * Sets the pause after a listener's failure, which doubles each time up to the longest. The
     * default is from 100 ms to 30 seconds.
     *
     * @throws IllegalArgumentException if {@code first} is under 1 ms, {@code longest} is shorter
     *     than {@code first}, or either is 10 years or more
     */
    public Builder backoff(Duration first, Duration longest) {
      backoff = Retries.backoff(first, longest);
      return this;
    }

    /**
     * Sets how long the keys of an instance that has gone silent wait for another. A live instance
     * renews its lease, however long a listener takes. The default is 15 seconds.
     *
     * @throws IllegalArgumentException if the time is under 100 ms, or 10 years or more
     */
    public Builder lease(Duration time) {
      lease = Retries.time(time, 100, "lease");
      return this;
    }

    /**
     * Sets how often an idle instance looks for events that others have stored, with one small
     * query. The default is every 60 ms, and it is never less often than four times in a lease.
     *
     * @throws IllegalArgumentException if the time is under 2 ms, or 10 years or more
     */
    public Builder pollInterval(Duration time) {
      pollInterval = Retries.time(time, 2, "poll interval");
      return this;
    }

    /**
     * Keeps events that have been heard for a time, in the table {@code belfry_outbox_finished}. By
     * default they are removed at once.
     *
     * @throws IllegalArgumentException if the time is under 1 ms, or 10 years or more
     */
    public Builder keepFinished(Duration time) {
      keepFinished = Retries.time(time, 1, "time to keep finished events");
      return this;
    }

    /**
     * Sets how long {@link Outbox#close} waits for running listeners. The default is 10 seconds.
     *
     * @throws IllegalArgumentException if the limit is negative, or 10 years or more
     */
    public Builder closeTimeout(Duration limit) {
      closeTimeout = Retries.time(limit, 0, "time limit");
      return this;
    }

    /**
     * Sets how long an event is held for a listener that has gone with its plugin or view, or was
     * its last. After that it is delivered without that listener, which is reported once. The
     * default is 5 seconds.
     *
     * @throws IllegalArgumentException if the time is negative, or 10 years or more
     */
    public Builder grace(Duration time) {
      grace = Retries.time(time, 0, "grace");
      return this;
    }

    private Settings settings(OptionalInt pool) {
      int fitted =
          fitsThreadsToPool && pool.isPresent()
              ? Math.min(threads, PoolSize.threadsFor(pool.getAsInt()))
              : threads;
      return new Settings(
          fitted, maxDeliveries, backoff, lease, pollInterval, keepFinished, closeTimeout, grace);
    }

    /**
     * Makes the outbox, which stores events from now on and delivers once it is {@linkplain
     * Outbox#start started}. It blocks while it makes, migrates or checks the tables, which several
     * instances may do at once.
     *
     * @throws IllegalArgumentException if there is no codec or nothing is shared, versions are
     *     accepted for an emitter that is not shared, or one event is shared from two buses
     * @throws OutboxException if the database cannot be reached or is not a supported one, or if
     *     its tables are from a newer Belfry, or are missing and may only be checked, or are found
     *     only further along the search path
     * @throws IllegalStateException if the bus of an emitter is closed
     */
    public Outbox build() {
      Require.that(codec != null, "An outbox needs a codec. Add codec(JacksonCodec.create()).");
      Require.that(!shares.isEmpty(), "An outbox needs something to store. Add share(emitter).");
      Require.that(
          shares.coversAccepted(),
          "Versions are accepted for an emitter that the outbox does not share. Add share(emitter).");
      return new Outbox(this, Objects.requireNonNull(codec).forMessages());
    }
  }
}
