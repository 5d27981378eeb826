package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.events.Emitter;
import dev.belfry.events.Event;
import dev.belfry.events.Overflow;
import dev.belfry.events.Relay;
import dev.belfry.events.Schema;
import dev.belfry.events.Scope;
import dev.belfry.plugins.Version;
import io.nats.client.Connection;
import io.nats.client.JetStream;
import io.nats.client.JetStreamApiException;
import io.nats.client.PullSubscribeOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Carries the void events of emitters to and from other processes. Emitters and listeners stay as
 * they are, and events with answers stay local.
 *
 * <pre>{@code
 * try (NatsBridge bridge = NatsBridge.builder(connection).codec(JacksonCodec.create()).share(orders).build()) {
 *   orders.emit().placed(order);   // heard here, and by every process that shares the schema
 * }
 * }</pre>
 *
 * <p>What goes wrong reaches the bus's error listeners as a {@link BridgeException}.
 */
public final class NatsBridge implements AutoCloseable {
  /** The confirmations that this thread is gathering, in {@link #confirm}. */
  @SuppressWarnings("ThreadLocalUsage") // Per bridge, and emptied after each use.
  private final ThreadLocal<List<CompletableFuture<Void>>> confirming = new ThreadLocal<>();

  private final Map<String, SharedEvent> outgoing;
  private final Duration closeTimeout;
  private final Scope taps = Scope.create();
  private final @Nullable Receiver receiver;
  private final Courier sender;
  private final AtomicBoolean closed = new AtomicBoolean();

  private NatsBridge(Builder builder) throws IOException, JetStreamApiException {
    outgoing = builder.events(builder.sent);
    closeTimeout = builder.closeTimeout;
    Inbox inbox = new Inbox(builder.events(builder.received));
    Connection connection = builder.connection;
    StreamOptions stream = builder.stream;
    JetStream jetStream = stream == null ? null : connection.jetStream();
    if (stream != null) {
      Streams streams = new Streams(connection, stream, builder.prefix);
      streams.ensureStream();
      if (!inbox.events.isEmpty()) {
        streams.ensureConsumer(Objects.requireNonNull(stream.durable));
      }
    }
    sender = new Courier(connection, jetStream, new Outbox(builder.bufferBytes, builder.overflow));
    try {
      // Before receiving starts, so that what listeners emit in response is sent.
      outgoing.values().stream()
          .map(event -> event.relay)
          .distinct()
          .forEach(relay -> taps.add(relay.onLocal(tap(relay))));
      if (inbox.events.isEmpty()) {
        receiver = null;
      } else if (stream == null || jetStream == null) {
        receiver = new CoreReceiver(connection, inbox, builder.queueGroup);
      } else {
        receiver =
            new StreamReceiver(
                connection,
                jetStream.subscribe(null, PullSubscribeOptions.bind(stream.stream, stream.durable)),
                inbox,
                stream);
      }
    } catch (IOException | JetStreamApiException | RuntimeException e) {
      taps.close();
      throw e;
    }
    if (!outgoing.isEmpty()) {
      sender.start();
    }
  }

  /** Starts on a bridge over a connection, which stays yours to close. */
  public static Builder builder(Connection connection) {
    require(connection != null, "The connection is null.");
    return new Builder(connection);
  }

  /** Sends a relay's events, except those that an overlapping pattern has given to another. */
  private Consumer<Event<?>> tap(Relay relay) {
    Map<String, SharedEvent> own =
        outgoing.values().stream()
            .filter(event -> event.relay == relay)
            .collect(Collectors.toMap(event -> event.name, event -> event));
    return event -> {
      SharedEvent shared = own.get(event.name());
      if (shared != null) {
        send(shared, event);
      }
    };
  }

  private void send(SharedEvent shared, Event<?> event) {
    List<CompletableFuture<Void>> confirmations = confirming.get();
    CompletableFuture<Void> confirmation = confirmations == null ? null : new CompletableFuture<>();
    if (confirmations != null) {
      confirmations.add(confirmation);
    }
    try {
      sender.send(shared, event.args(), confirmation);
    } catch (RuntimeException e) {
      if (confirmation != null) {
        confirmation.completeExceptionally(e);
      }
      throw e;
    }
  }

  /**
   * Runs code that emits, and returns a future that completes when the broker has stored each
   * shared event that it emitted; over core NATS, when the server has received them. On an
   * asynchronous bus, emit with {@code collect()}.
   *
   * <pre>{@code
   * bridge.confirm(() -> orders.emit().placed(order)).join();
   * }</pre>
   */
  public CompletableFuture<Void> confirm(Runnable emits) {
    require(emits != null, "The code that emits is null.");
    require(confirming.get() == null, "One confirm cannot be inside another.");
    List<CompletableFuture<Void>> confirmations = new ArrayList<>();
    confirming.set(confirmations);
    try {
      emits.run();
    } finally {
      confirming.remove();
    }
    if (confirmations.isEmpty()) {
      return CompletableFuture.failedFuture(
          new IllegalStateException(
              "No shared event was delivered on this thread, so there is nothing to confirm."));
    }
    // Not completed on the sending thread, which a callback that blocks would hold up.
    return CompletableFuture.allOf(confirmations.toArray(CompletableFuture<?>[]::new))
        .whenCompleteAsync((done, failure) -> {});
  }

  /**
   * Stops receiving, and sends what has been emitted. What is still unsent after the {@link
   * Builder#closeTimeout} is reported.
   */
  @Override
  public void close() {
    if (!closed.compareAndSet(false, true)) {
      return;
    }
    if (receiver != null) {
      receiver.close(deadline());
    }
    long deadline = deadline();
    for (SharedEvent event : outgoing.values()) {
      if (!event.relay.drain(timeLeft(deadline))) {
        event.report(
            "the bridge was closed while its bus still had events queued, which it will not send",
            null);
        break;
      }
    }
    taps.close();
    outgoing.values().stream().findFirst().ifPresent(any -> sender.close(deadline(), any));
  }

  private long deadline() {
    return System.nanoTime() + closeTimeout.toNanos();
  }

  /** Never zero, which the client takes for no limit. */
  static Duration timeLeft(long deadline) {
    return Duration.ofNanos(Math.max(1_000_000, deadline - System.nanoTime()));
  }

  static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  static void join(Thread thread, long deadline) {
    try {
      if (!thread.equals(Thread.currentThread())) {
        thread.join(timeLeft(deadline).toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** The settings of a bridge. */
  public static final class Builder {
    private record Share(Emitter<?> emitter, Relay relay) {}

    private final Connection connection;
    private final List<Share> sent = new ArrayList<>();
    private final List<Share> received = new ArrayList<>();
    private @Nullable Codec codec;
    private String prefix = "belfry";
    private @Nullable String queueGroup;
    private @Nullable StreamOptions stream;
    private long bufferBytes = 64 << 20;
    private Overflow overflow = Overflow.FAIL;
    private Duration closeTimeout = Duration.ofSeconds(10);

    private Builder(Connection connection) {
      this.connection = connection;
    }

    /** Sets the JSON codec of the arguments. It is required. */
    public Builder codec(Codec codec) {
      require(
          codec != null && codec.mediaType().contains("json"), "The codec must be one for JSON.");
      this.codec = codec;
      return this;
    }

    /** Sets what comes before an event's name in its subject. The default is {@code belfry}. */
    public Builder prefix(String prefix) {
      this.prefix = Subjects.checkSubject(prefix, "prefix");
      return this;
    }

    /** Sends and receives all of an emitter's void events. */
    public Builder share(Emitter<?> emitter) {
      return share(emitter, "**");
    }

    /** Sends and receives those of an emitter's void events that match a pattern. */
    public Builder share(Emitter<?> emitter, String pattern) {
      return send(emitter, pattern).receive(emitter, pattern);
    }

    /** Only sends the matching events. */
    public Builder send(Emitter<?> emitter, String pattern) {
      sent.add(new Share(emitter, Relay.of(emitter, pattern)));
      return this;
    }

    /** Only receives the matching events. */
    public Builder receive(Emitter<?> emitter, String pattern) {
      received.add(new Share(emitter, Relay.of(emitter, pattern)));
      return this;
    }

    /** Makes this process a worker over core NATS: each event goes to one process of the group. */
    public Builder queueGroup(String name) {
      queueGroup = Subjects.checkName(name, "queue group's name");
      return this;
    }

    /** Uses JetStream, for delivery at least once. Without it, delivery is at most once. */
    public Builder jetStream(StreamOptions options) {
      require(options != null, "The stream's options are null.");
      stream = options;
      return this;
    }

    /**
     * Bounds the events that wait to be sent. The default is 64 MiB and {@link Overflow#FAIL}. With
     * {@link Overflow#BLOCK} an emit, and so its local listeners, may wait for the broker.
     */
    public Builder buffer(long maxBytes, Overflow overflow) {
      require(
          maxBytes >= 1 && overflow != null,
          "The buffer needs a size of at least 1 and an overflow.");
      this.bufferBytes = maxBytes;
      this.overflow = overflow;
      return this;
    }

    /**
     * Sets how long closing waits for listeners, and then for the broker. The default is 10
     * seconds.
     */
    public Builder closeTimeout(Duration limit) {
      require(
          limit != null && !limit.isNegative() && limit.toDays() < 36_500,
          "The time limit must be from zero to 100 years.");
      closeTimeout = limit;
      return this;
    }

    /**
     * Starts the bridge. When this returns, a connected server knows what it listens to.
     *
     * @throws BridgeException if the stream or its consumer cannot be set up
     */
    public NatsBridge build() {
      require(codec != null, "A bridge needs a codec. Add codec(JacksonCodec.create()).");
      require(
          !sent.isEmpty() || !received.isEmpty(),
          "A bridge needs something to carry. Add share(emitter).");
      require(
          stream == null || queueGroup == null,
          "JetStream has no queue groups here. Give the workers one durable name.");
      require(
          stream == null || stream.durable != null || received.isEmpty(),
          "Receiving from a stream needs a name. Add durable(name).");
      require(connection.getStatus() != Connection.Status.CLOSED, "The connection is closed.");
      NatsBridge bridge;
      try {
        bridge = new NatsBridge(this);
      } catch (IOException | JetStreamApiException e) {
        throw new BridgeException(
            prefix + ".>",
            "JetStream cannot be set up; does the server run with it? " + e.getMessage(),
            e);
      }
      awaitSubscriptions();
      return bridge;
    }

    private void awaitSubscriptions() {
      try {
        if (connection.getStatus() == Connection.Status.CONNECTED) {
          connection.flush(Duration.ofSeconds(5));
        }
      } catch (TimeoutException away) {
        // The client subscribes again when it reconnects.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    /** Returns the events of some shares, by subject. */
    private Map<String, SharedEvent> events(List<Share> shares) {
      Map<String, SharedEvent> events = new LinkedHashMap<>();
      for (Share share : shares) {
        Optional<Version> version = share.emitter.schema().version().map(Version::parse);
        for (Schema.Entry entry : share.relay.events()) {
          SharedEvent event =
              new SharedEvent(
                  share.emitter,
                  share.relay,
                  version,
                  entry,
                  prefix,
                  Objects.requireNonNull(codec));
          SharedEvent known = events.putIfAbsent(event.subject, event);
          require(
              known == null || known.relay.origin().equals(share.relay.origin()),
              "Event '" + event.name + "' is shared from two buses. Give each a bridge.");
        }
      }
      return events;
    }
  }
}
