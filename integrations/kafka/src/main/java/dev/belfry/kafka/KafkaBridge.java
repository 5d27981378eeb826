package dev.belfry.kafka;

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
import dev.belfry.messages.bridge.Transmitter;
import dev.belfry.messages.format.Backoff;
import dev.belfry.messages.format.Retries;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the void events of emitters to and from other processes, over one Kafka topic. Each event
 * is heard at least once by each group, and the events of one {@code @Key} in order.
 *
 * <pre>{@code
 * try (KafkaBridge bridge = KafkaBridge.builder(Map.of("bootstrap.servers", servers))
 *     .codec(JacksonCodec.create()).topic("orders").group("billing").share(orders).build()) {
 *   bridge.confirm(() -> orders.emit().placed(order)).join();
 * }
 * }</pre>
 *
 * <p>What goes wrong reaches the bus's error listeners as a {@link BridgeException}. If an event
 * cannot be encoded, is too large for the producer, or finds the buffer full, that counts as a
 * listener's failure, so by default the emit throws it too.
 */
public final class KafkaBridge implements AutoCloseable {
  static final Medium MEDIUM = new Medium("Kafka", true, BridgeException::new);

  private final Clients clients;
  private final Bridge bridge;

  private KafkaBridge(Builder builder, String topic) {
    BridgeSettings settings = builder.settings;
    ClientSettings ofKafka =
        new ClientSettings(builder.producer, builder.consumer, builder.group, builder.replay);
    Require.that(
        ofKafka.group != null || settings.received.isEmpty(),
        "Receiving from a topic needs a group. Add group(name).");
    Codec codec = settings.codec();
    List<SharedEvent> outgoing = BridgeSettings.events(settings.sent, codec, MEDIUM, name -> topic);
    Reception reception =
        new Reception(
            BridgeSettings.events(settings.received, codec, MEDIUM, name -> topic),
            ofKafka.group == null ? null : OwnGroups.durable(ofKafka.group));
    clients = new Clients(topic, builder.deadLetterTopic, ofKafka, reception.events.isEmpty());
    try {
      Transmitter sender =
          outgoing.isEmpty() ? null : clients.sender(settings.newBuffer(), outgoing.get(0));
      Receiver receiver =
          reception.events.isEmpty() ? null : clients.receiver(reception, codec, builder.options());
      bridge = new Bridge("kafka:" + topic, settings, outgoing, sender, reception, receiver);
    } catch (RuntimeException e) {
      clients.abandon();
      throw e;
    }
  }

  /**
   * Returns a builder of a bridge whose clients have these settings, such as {@code
   * bootstrap.servers} and those of TLS and SASL.
   *
   * @throws IllegalArgumentException if a name or a value is null
   */
  public static Builder builder(Map<String, ?> settings) {
    return new Builder().producer(settings).consumer(settings);
  }

  /**
   * Runs code that emits, and returns a future that completes when the broker has stored each
   * shared event that it emitted. On an asynchronous bus, emit with {@code collect()}.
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
   * Has a bridge that was built to {@linkplain Builder#receiveLater receive later} do so. Once
   * receiving has started or stopped, it does nothing.
   */
  public void startReceiving() {
    bridge.startReceiving();
  }

  /**
   * Takes no more events, for good, and goes on sending. It blocks until the listeners that are
   * running are done, for the close timeout at most, and then leaves the group.
   */
  public void stopReceiving() {
    bridge.stopReceiving();
  }

  /**
   * Returns how many records of the topic its whole group has yet to commit, or somewhat more where
   * offsets have gaps. It blocks for the broker.
   *
   * @throws IllegalStateException if the bridge has no group
   * @throws BridgeException if the broker does not say
   */
  public long lag() {
    return clients.lag();
  }

  /**
   * Says why the bridge is not working, if it is not: no broker answers, the topic has gone, or
   * sending or receiving is held up. It blocks for the broker, for 3 seconds at most.
   */
  public Optional<String> trouble() {
    return clients.trouble();
  }

  /**
   * Returns how many dead letters its group has. It blocks for the broker.
   *
   * @throws IllegalStateException if the bridge has no group, or is closed
   * @throws BridgeException if the broker does not say
   */
  public long deadLetterCount() {
    return clients.deadLetters().count();
  }

  /**
   * Returns the dead letters of this bridge's group, oldest first. It blocks while it reads them
   * all into memory.
   *
   * <pre>{@code
   * bridge.deadLetters().forEach(bridge::resend);
   * }</pre>
   *
   * @throws BridgeException if the broker does not answer
   * @throws IllegalStateException if the bridge has no group, or is closed
   */
  public Stream<DeadLetter> deadLetters() {
    return clients.deadLetters().list();
  }

  /**
   * Sends a dead letter to the end of its partition with a fresh count of attempts, and then
   * removes it. Blocks until the broker has confirmed both. The bridges of other groups pass it
   * over.
   *
   * @throws BridgeException if the broker does not confirm the sending, in which case the letter
   *     stays; or if the letter cannot be removed, in which case it has still been sent
   * @throws IllegalArgumentException if the letter is of another group or topic
   * @throws IllegalStateException if the bridge has no group, or is closed
   */
  public void resend(DeadLetter letter) {
    clients.deadLetters().resend(Require.present(letter, "dead letter"));
  }

  /**
   * Removes a dead letter for good. Blocks until the broker has confirmed that.
   *
   * @throws BridgeException if the broker does not confirm it
   * @throws IllegalArgumentException if the letter is of another group or topic
   * @throws IllegalStateException if the bridge has no group, or is closed
   */
  public void discard(DeadLetter letter) {
    clients.deadLetters().discard(Require.present(letter, "dead letter"));
  }

  /**
   * Stops receiving, and sends what has been emitted. Blocks until the running listeners have
   * finished, the bus has handed over its queued events, and the broker has them. Each of the three
   * waits lasts up to the {@link Builder#closeTimeout}, and what is then unsent is reported to the
   * bus's error listeners. Closing again does nothing.
   */
  @Override
  public void close() {
    try (clients) {
      bridge.close();
    }
  }

  /** The settings of a bridge. */
  public static final class Builder {
    private final BridgeSettings settings = new BridgeSettings();
    private final Map<String, Object> producer = new HashMap<>();
    private final Map<String, Object> consumer = new HashMap<>();
    private @Nullable String topic;
    private @Nullable String deadLetterTopic;
    private @Nullable String group;
    private boolean replay;
    private int concurrency = 64;
    private int window = 10_000;
    private int maxDeliveries = Retries.DEFAULT_DELIVERIES;
    private Backoff backoff = Backoff.DEFAULT;
    private Duration grace = Retries.DEFAULT_GRACE;
    private Duration hangLimit = Duration.ofMinutes(5);

    private Builder() {}

    private WorkerOptions options() {
      return new WorkerOptions(concurrency, window, maxDeliveries, backoff, grace, hangLimit);
    }

    /**
     * Adds settings for the producer alone, such as its {@code interceptor.classes}.
     *
     * @throws IllegalArgumentException if a name or a value is null
     */
    public Builder producer(Map<String, ?> own) {
      return add(own, producer);
    }

    /**
     * Adds settings for the consumer alone.
     *
     * @throws IllegalArgumentException if a name or a value is null
     */
    public Builder consumer(Map<String, ?> own) {
      return add(own, consumer);
    }

    private Builder add(Map<String, ?> given, Map<String, Object> to) {
      Require.present(given, "map of settings")
          .forEach(
              (name, value) ->
                  to.put(
                      Require.present(name, "name of a setting"),
                      Require.present(value, "setting " + name)));
      return this;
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
     * Names the topic, which must exist. It is required.
     *
     * @throws IllegalArgumentException if Kafka does not allow the name
     */
    public Builder topic(String name) {
      topic = Clients.checkTopic(name);
      return this;
    }

    /**
     * Names the consumer group that remembers how far this application has got. A bridge that
     * receives needs one. Processes with the same group share the partitions between them, and must
     * receive the same events.
     *
     * @throws IllegalArgumentException if the name is blank
     */
    public Builder group(String name) {
      group = Require.text(name, "group's name");
      return this;
    }

    /**
     * Makes a new group start with the oldest record of the topic, instead of with the first one
     * that is sent after {@link #build}. It has no effect on a group that has offsets there.
     */
    public Builder replay() {
      replay = true;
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
     * given. If one throws, the message becomes a dead letter.
     *
     * @throws IllegalArgumentException if the range is malformed
     */
    public Builder accept(Emitter<?> emitter, String versions, Consumer<EventData> upgrade) {
      settings.received.accept(emitter, versions, upgrade);
      return this;
    }

    /**
     * Has the bridge only send until {@link KafkaBridge#startReceiving}, when all listeners are
     * there.
     */
    public Builder receiveLater() {
      settings.receiveLater();
      return this;
    }

    /**
     * Sets how many events' listeners this worker may run at once. Events with the same
     * {@code @Key} are heard one at a time and in order, and those with no key in any order. The
     * default is 64.
     *
     * @throws IllegalArgumentException if the number is zero or negative
     */
    public Builder concurrency(int events) {
      concurrency = Require.positive(events, "concurrency");
      return this;
    }

    /**
     * Sets how many records of a partition this worker takes, from its oldest unfinished one on.
     * Past that the partition waits. The default is 10,000.
     *
     * @throws IllegalArgumentException if the number is zero or negative
     */
    public Builder window(int records) {
      window = Require.positive(records, "window");
      return this;
    }

    /**
     * Sets how often listeners may fail on an event in one worker before it becomes a dead letter.
     * The default is 40, which with the default backoff lasts nearly 16 minutes.
     *
     * @throws IllegalArgumentException if the count is zero or negative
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
     * Sets how long an event is held for a listener: after {@code build()} if it has none yet, and
     * after one has gone with its plugin or view, or was its last. The default is 5 seconds.
     *
     * @throws IllegalArgumentException if the time is negative, or 10 years or more
     */
    public Builder grace(Duration time) {
      grace = Retries.time(time, 0, "grace");
      return this;
    }

    /**
     * Sets how long listeners may take over one event before that is reported. The default is 5
     * minutes.
     *
     * @throws IllegalArgumentException if the time is under 100 ms, or 10 years or more
     */
    public Builder hangLimit(Duration time) {
      hangLimit = Retries.time(time, 100, "hang limit");
      return this;
    }

    /**
     * Names the topic of the dead letters. The default is {@code <topic>.<group>.dead}. If it is
     * missing, building a bridge that receives makes it.
     *
     * @throws IllegalArgumentException if Kafka does not allow the name
     */
    public Builder deadLetterTopic(String name) {
      deadLetterTopic = Clients.checkTopic(name);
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
     * Sets the limit for each of the waits in {@link KafkaBridge#close}. The default is 10 seconds.
     *
     * @throws IllegalArgumentException if the limit is negative, or 100 years or more
     */
    public Builder closeTimeout(Duration limit) {
      settings.closeTimeout(limit);
      return this;
    }

    /**
     * Starts the bridge. Blocks while it checks the topic and gives a new group its starting point.
     *
     * @throws IllegalArgumentException if a setting of Kafka's is malformed or would break a
     *     guarantee, or the bridge's are incomplete: no codec, no topic, nothing to send or
     *     receive, receiving with no group, or versions accepted for an emitter that is not
     *     received
     * @throws IllegalStateException if the bus of an emitter that it sends is closed
     * @throws BridgeException if no broker answers, the topic is missing, or the broker denies the
     *     topic, the group or the topic of dead letters
     */
    public KafkaBridge build() {
      settings.check();
      if (topic == null) {
        throw new IllegalArgumentException("A bridge needs a topic. Add topic(name).");
      }
      Require.that(!topic.equals(deadLetterTopic), "The dead letters need a topic of their own.");
      return new KafkaBridge(this, topic);
    }
  }
}
