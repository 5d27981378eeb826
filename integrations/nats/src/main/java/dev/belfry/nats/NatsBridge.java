package dev.belfry.nats;

import dev.belfry.codec.Codec;
import dev.belfry.events.Emitter;
import dev.belfry.events.Overflow;
import dev.belfry.messages.EventData;
import dev.belfry.messages.bridge.Bridge;
import dev.belfry.messages.bridge.BridgeSettings;
import dev.belfry.messages.bridge.Medium;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.support.Require;
import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the void events of emitters to and from other processes. Emitters and listeners stay as
 * they are, and events with answers stay local.
 *
 * <pre>{@code
 * try (NatsBridge bridge =
 *     NatsBridge.builder(connection).codec(JacksonCodec.create()).share(orders).build()) {
 *   orders.emit().placed(order);   // heard here, and by every process that shares the schema
 * }
 * }</pre>
 *
 * <p>What goes wrong reaches the bus's error listeners as a {@link BridgeException}. If an event
 * cannot be encoded, is too large for the server, or finds the buffer full, that counts as a
 * listener's failure, so by default the emit throws it too.
 */
public final class NatsBridge implements AutoCloseable {
  static final Medium MEDIUM = new Medium("NATS", false, BridgeException::new);

  private final Bridge bridge;
  private final @Nullable DeadLetters deadLetters;

  private NatsBridge(Builder builder) throws IOException, JetStreamApiException {
    BridgeSettings settings = builder.settings;
    Codec codec = settings.codec();
    UnaryOperator<String> subject =
        name -> Subjects.checkSubject(builder.prefix + "." + name, "event's subject");
    List<SharedEvent> outgoing = BridgeSettings.events(settings.sent, codec, MEDIUM, subject);
    Reception reception =
        new Reception(
            BridgeSettings.events(settings.received, codec, MEDIUM, subject), builder.group());
    Inbox inbox = new Inbox(reception, builder.prefix, codec);
    Receiver receiver;
    Connection connection = builder.connection;
    StreamOptions options = builder.stream;
    Publisher publisher;
    if (options == null) {
      publisher = new CorePublisher(connection);
      deadLetters = null;
      receiver =
          inbox.events.isEmpty() ? null : new CoreReceiver(connection, inbox, builder.queueGroup);
    } else {
      Streams streams = new Streams(connection.jetStreamManagement(), options.stream);
      Set<String> subjects = new TreeSet<>(inbox.events.keySet());
      outgoing.forEach(event -> subjects.add(event.address));
      streams.ensureMain(builder.prefix, subjects, !outgoing.isEmpty());
      publisher = new StreamPublisher(connection, streams, builder.prefix);
      deadLetters =
          options.durable == null ? null : new DeadLetters(connection, streams, options.durable);
      receiver =
          inbox.events.isEmpty()
              ? null
              : new StreamReceiver(
                  connection, streams, Objects.requireNonNull(deadLetters), inbox, options);
    }
    String name = "nats:" + (options == null ? "" : options.stream) + ":" + builder.prefix;
    MessageSender sender =
        outgoing.isEmpty()
            ? null
            : new MessageSender(connection, publisher, settings.newBuffer(), outgoing);
    bridge = new Bridge(name, settings, outgoing, sender, reception, receiver);
  }

  /**
   * Returns a builder of a bridge over this connection. Closing the bridge does not close the
   * connection.
   */
  public static Builder builder(Connection connection) {
    Require.present(connection, "connection");
    return new Builder(connection);
  }

  /**
   * Runs code that emits, and returns a future that completes when the broker has stored each
   * shared event that it emitted; over core NATS, when the server has received them. On an
   * asynchronous bus, emit with {@code collect()}.
   *
   * <pre>{@code
   * bridge.confirm(() -> orders.emit().placed(order)).join();
   * }</pre>
   *
   * <p>The future fails with {@link BridgeException} if an event is not sent, and with {@link
   * IllegalStateException} if no shared event was delivered on this thread. It has no time limit,
   * and stays incomplete while the broker is away. Whatever {@code emits} throws is thrown by this
   * method.
   *
   * @throws IllegalArgumentException if this is called inside another {@code confirm} of this
   *     bridge
   */
  public CompletableFuture<Void> confirm(Runnable emits) {
    return bridge.confirm(emits);
  }

  /**
   * Has a bridge that was built to {@linkplain Builder#receiveLater receive later} do so. It blocks
   * while the server takes the subscriptions. Once receiving has started or stopped, it does
   * nothing.
   *
   * <p>For integrations. An application has no need of it.
   */
  public void startReceiving() {
    bridge.startReceiving();
  }

  /**
   * Takes no more events, for good, and goes on sending. It blocks until the listeners of those
   * that it has taken are done, for the close timeout at most.
   *
   * <p>For integrations. An application has no need of it.
   */
  public void stopReceiving() {
    bridge.stopReceiving();
  }

  /**
   * Returns how many dead letters its durable name has. It blocks for the broker.
   *
   * @throws IllegalStateException if the bridge has no stream or no durable name
   * @throws BridgeException if the broker does not say
   */
  public long deadLetterCount() {
    return letters().count();
  }

  /**
   * Returns the dead letters of this bridge's durable name, oldest first. Blocks until the broker
   * answers, and again for each letter as the returned stream is read. Letters that arrive after
   * this call are left out.
   *
   * <pre>{@code
   * bridge.deadLetters().forEach(bridge::resend);
   * }</pre>
   *
   * @throws BridgeException if the broker does not answer, here or while the stream is read
   * @throws IllegalStateException if the bridge has no durable name
   */
  public Stream<DeadLetter> deadLetters() {
    return letters().list();
  }

  /**
   * Sends a dead letter again with a fresh count of attempts, and then removes it. Blocks until the
   * broker has confirmed both. Only this durable name receives it, unless the message is too large
   * to take the header that says so.
   *
   * @throws BridgeException if the broker does not confirm the sending, in which case the letter
   *     stays; or if the letter cannot be removed or was removed before, in which case it has still
   *     been sent
   * @throws IllegalStateException if the bridge has no durable name
   */
  public void resend(DeadLetter letter) {
    Require.present(letter, "dead letter");
    letters().resend(letter);
  }

  /**
   * Removes a dead letter for good. Blocks until the broker has confirmed that.
   *
   * @throws BridgeException if the broker does not confirm it, or the letter was removed before
   * @throws IllegalStateException if the bridge has no durable name
   */
  public void discard(DeadLetter letter) {
    Require.present(letter, "dead letter");
    letters().discard(letter);
  }

  private DeadLetters letters() {
    if (deadLetters == null) {
      throw new IllegalStateException(
          "Only a bridge with a stream and a durable name has dead letters.");
    }
    return deadLetters;
  }

  /**
   * Stops receiving, and sends what has been emitted. Blocks until listeners have finished with the
   * received events, the bus has handed over its queued events, and the broker has them. Each of
   * the three waits lasts up to the {@link Builder#closeTimeout}, and what is then unsent is
   * reported to the bus's error listeners. Closing again does nothing.
   */
  @Override
  public void close() {
    bridge.close();
  }

  /** The settings of a bridge. */
  public static final class Builder {
    private final Connection connection;
    private final BridgeSettings settings = new BridgeSettings();
    private String prefix = Subjects.DEFAULT_PREFIX;
    private @Nullable String queueGroup;
    private @Nullable StreamOptions stream;

    private Builder(Connection connection) {
      this.connection = connection;
    }

    /** Returns the name that the workers share, or null if each hears every event. */
    private @Nullable String group() {
      if (stream != null) {
        return stream.durable == null ? null : OwnGroups.durable(stream.durable);
      }
      return queueGroup == null ? null : "group:" + queueGroup;
    }

    /**
     * Sets the JSON codec of the arguments. It is required.
     *
     * @throws IllegalArgumentException if the codec's media type is not JSON
     */
    public Builder codec(Codec codec) {
      settings.codec(codec);
      return this;
    }

    /**
     * Sets what comes before an event's name in its subject. The default is {@code belfry}.
     *
     * @throws IllegalArgumentException if it is not a NATS subject: up to 1,024 characters of
     *     printable ASCII, in tokens joined by dots, with no space, no wildcard and no {@code $} at
     *     the start
     */
    public Builder prefix(String prefix) {
      this.prefix = Subjects.checkSubject(prefix, "prefix");
      return this;
    }

    /**
     * Sends and receives all of an emitter's void events.
     *
     * @throws IllegalArgumentException if the emitter has no void event
     */
    public Builder share(Emitter<?> emitter) {
      return share(emitter, "**");
    }

    /**
     * Sends and receives those of an emitter's void events that match a pattern.
     *
     * @throws IllegalArgumentException if the pattern is malformed, or matches no void event of the
     *     emitter
     */
    public Builder share(Emitter<?> emitter, String pattern) {
      return send(emitter, pattern).receive(emitter, pattern);
    }

    /**
     * Sends those of an emitter's void events that match a pattern, without receiving them.
     *
     * @throws IllegalArgumentException if the pattern is malformed, or matches no void event of the
     *     emitter
     */
    public Builder send(Emitter<?> emitter, String pattern) {
      settings.sent.add(emitter, pattern);
      return this;
    }

    /**
     * Receives those of an emitter's void events that match a pattern, without sending them.
     *
     * @throws IllegalArgumentException if the pattern is malformed, or matches no void event of the
     *     emitter
     */
    public Builder receive(Emitter<?> emitter, String pattern) {
      settings.received.add(emitter, pattern);
      return this;
    }

    /**
     * Also receives an emitter's events that were sent with a range of other schema versions, such
     * as {@code ^1}. Without this, only those of its own major version are read.
     *
     * @throws IllegalArgumentException if the range is malformed
     */
    public Builder accept(Emitter<?> emitter, String versions) {
      return accept(emitter, versions, data -> {});
    }

    /**
     * Like {@link #accept(Emitter, String)}, with a function that changes their arguments before
     * they are read. If several ranges have a message's version, their functions run in the order
     * given. If one throws, the message is reported and not delivered; with JetStream it becomes a
     * dead letter.
     *
     * @throws IllegalArgumentException if the range is malformed
     */
    public Builder accept(Emitter<?> emitter, String versions, Consumer<EventData> upgrade) {
      settings.received.accept(emitter, versions, upgrade);
      return this;
    }

    /**
     * Has the bridge only send until {@link NatsBridge#startReceiving}, when all listeners are
     * there.
     *
     * <p>For integrations. An application has no need of it.
     */
    public Builder receiveLater() {
      settings.receiveLater();
      return this;
    }

    /**
     * Makes this process a worker over core NATS: each event goes to one process of the group.
     *
     * @throws IllegalArgumentException if the name is empty, is not printable ASCII, or has a
     *     space, dot, slash, backslash, {@code *} or {@code >}
     */
    public Builder queueGroup(String name) {
      queueGroup = Subjects.checkName(name, "queue group's name");
      return this;
    }

    /** Uses JetStream, for delivery at least once. Without it, delivery is at most once. */
    public Builder jetStream(StreamOptions options) {
      Require.that(options != null, "The stream's options are null.");
      stream = options;
      return this;
    }

    /**
     * Bounds the events that wait to be sent. The default is 64 MiB and {@link Overflow#FAIL}. With
     * {@link Overflow#BLOCK} an emit, and so its local listeners, may wait for the broker.
     *
     * @throws IllegalArgumentException if {@code maxBytes} is zero or negative
     */
    public Builder buffer(long maxBytes, Overflow overflow) {
      settings.buffer(maxBytes, overflow);
      return this;
    }

    /**
     * Sets the limit for each of the waits in {@link NatsBridge#close}. The default is 10 seconds.
     *
     * @throws IllegalArgumentException if the limit is negative, or 100 years or more
     */
    public Builder closeTimeout(Duration limit) {
      settings.closeTimeout(limit);
      return this;
    }

    /**
     * Starts the bridge. Blocks until the server, if it is connected, knows what the bridge listens
     * to. With JetStream, it first makes the stream and the consumer if they are missing.
     *
     * @throws IllegalArgumentException if the connection is closed, or the settings are incomplete
     *     or conflict: no codec, nothing to send or receive, versions accepted for an emitter that
     *     is not received, a queue group with JetStream, receiving from JetStream with no durable
     *     name, one event shared from two buses, or an event whose name is not valid in a subject
     * @throws IllegalStateException if the bus of an emitter that it sends is closed
     * @throws BridgeException if the stream or its consumer cannot be set up or does not take every
     *     shared subject, or if the durable name has workers that receive other events
     */
    public NatsBridge build() {
      settings.check();
      Require.that(
          stream == null || queueGroup == null,
          "JetStream has no queue groups here. Give the workers one durable name.");
      Require.that(
          stream == null || stream.durable != null || settings.received.isEmpty(),
          "Receiving from a stream needs a name. Add durable(name).");
      Require.that(connection.getStatus() != Connection.Status.CLOSED, "The connection is closed.");
      try {
        return new NatsBridge(this);
      } catch (IOException | JetStreamApiException e) {
        throw new BridgeException(
            prefix + ".>", "JetStream cannot be set up. " + e.getMessage(), e);
      }
    }
  }
}
