package dev.belfry.nats;

import dev.belfry.messages.format.Backoff;
import dev.belfry.messages.format.Retries;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a bridge uses JetStream. Immutable: each method returns a changed copy. A consumer that
 * exists keeps every setting that is not given here.
 *
 * <pre>{@code
 * StreamOptions.of("EVENTS").durable("billing").replay()
 * }</pre>
 */
public final class StreamOptions {
  // Null stands for a setting that was not given. None changes once the copy has been returned.
  final String stream;
  @Nullable String durable;
  boolean replay;
  int revision;
  int maxDeliveries = Retries.DEFAULT_DELIVERIES;
  @Nullable Backoff backoff;
  @Nullable Duration ackWait;
  @Nullable Duration hangLimit;
  @Nullable Integer window;
  Duration grace = Retries.DEFAULT_GRACE;
  int concurrency = 1;
  boolean strictOrder;

  private StreamOptions(String stream) {
    this.stream = stream;
  }

  private StreamOptions with(Consumer<StreamOptions> change) {
    StreamOptions copy = new StreamOptions(stream);
    copy.durable = durable;
    copy.replay = replay;
    copy.revision = revision;
    copy.maxDeliveries = maxDeliveries;
    copy.backoff = backoff;
    copy.ackWait = ackWait;
    copy.hangLimit = hangLimit;
    copy.window = window;
    copy.grace = grace;
    copy.concurrency = concurrency;
    copy.strictOrder = strictOrder;
    change.accept(copy);
    return copy;
  }

  /**
   * Returns the default options for the stream of this name. If there is no such stream, building
   * the bridge makes it, on disk and with the server's limits.
   *
   * @throws IllegalArgumentException if the name is empty, is not printable ASCII, or has a space,
   *     dot, slash, backslash, {@code *} or {@code >}
   */
  public static StreamOptions of(String stream) {
    return new StreamOptions(Subjects.checkName(stream, "stream's name"));
  }

  /**
   * Names the consumer that remembers how far this application has got. A bridge that receives
   * needs one. Processes with the same name share the events between them, and must receive the
   * same ones.
   *
   * @throws IllegalArgumentException if the name is empty, is not printable ASCII, or has a space,
   *     dot, slash, backslash, {@code *} or {@code >}
   */
  public StreamOptions durable(String name) {
    Subjects.checkName(name, "durable name");
    return with(copy -> copy.durable = name);
  }

  /**
   * Allows this bridge to receive a different set of events than earlier workers of its durable
   * name. Raise the number, which is 0 by default, each time that set changes. Workers with a lower
   * number then leave the new events to this one.
   *
   * @throws IllegalArgumentException if the number is negative
   */
  public StreamOptions revision(int number) {
    Require.that(number >= 0, "The revision must not be negative.");
    return with(copy -> copy.revision = number);
  }

  /**
   * Makes a new consumer start with the oldest event in the stream, instead of with the next one
   * sent. It has no effect on a consumer that exists.
   */
  public StreamOptions replay() {
    return with(copy -> copy.replay = true);
  }

  /**
   * Sets how often listeners may fail on an event before it becomes a dead letter. The default is
   * 40, which with the default backoff lasts nearly 16 minutes.
   *
   * @throws IllegalArgumentException if the count is zero or negative
   */
  public StreamOptions maxDeliveries(int count) {
    Retries.deliveries(count);
    return with(copy -> copy.maxDeliveries = count);
  }

  /**
   * Sets the pause after a listener's failure, which doubles each time up to the longest. The
   * default is from 100 ms to 30 seconds.
   *
   * @throws IllegalArgumentException if {@code first} is under 1 ms, {@code longest} is shorter
   *     than {@code first}, or either is 10 years or more
   */
  public StreamOptions backoff(Duration first, Duration longest) {
    Backoff pauses = Retries.backoff(first, longest);
    return with(copy -> copy.backoff = pauses);
  }

  /**
   * Sets how long the broker waits for a silent process before it delivers its events again. The
   * default for a new consumer is 30 seconds.
   *
   * @throws IllegalArgumentException if the time is under 100 ms, or 10 years or more
   */
  public StreamOptions ackWait(Duration time) {
    Retries.time(time, 100, "wait for an acknowledgement");
    return with(copy -> copy.ackWait = time);
  }

  /**
   * Sets how long listeners may take over one event before that is reported and the event is
   * offered to other workers. The default is ten times the {@link #ackWait}.
   *
   * @throws IllegalArgumentException if the time is under 100 ms, or 10 years or more
   */
  public StreamOptions hangLimit(Duration time) {
    Retries.time(time, 100, "hang limit");
    return with(copy -> copy.hangLimit = time);
  }

  /**
   * Sets how many events this worker may hold unacknowledged. By default that follows its speed,
   * from 8 to 256, so that slow jobs spread over the workers.
   *
   * @throws IllegalArgumentException if the number is zero or negative
   */
  public StreamOptions window(int events) {
    Require.that(events >= 1, "The window must be at least 1.");
    return with(copy -> copy.window = events);
  }

  /**
   * Lets this worker run the listeners of this many events at once, on threads of its own. Events
   * with the same {@code @Key} are still heard one at a time and in order, and those with no key in
   * any order. The default is 1.
   *
   * @throws IllegalArgumentException if the number is zero or negative
   */
  public StreamOptions concurrency(int events) {
    Require.positive(events, "concurrency");
    return with(copy -> copy.concurrency = events);
  }

  /**
   * Has the broker hand out one event at a time among all the workers of the durable name, so that
   * order holds across them. An event that fails then holds up all others. It sets the consumer's
   * {@code max_ack_pending} to 1, which stays until an operator raises it.
   */
  public StreamOptions strictOrder() {
    return with(copy -> copy.strictOrder = true);
  }

  /**
   * Sets how long an event is held for a listener: after {@code build()} if it has none yet, and
   * after one has gone with its plugin or view, or was its last. The event then goes on without
   * that listener, which is reported once if there has been one. The default is 5 seconds.
   *
   * @throws IllegalArgumentException if the time is negative, or 10 years or more
   */
  public StreamOptions grace(Duration time) {
    Retries.time(time, 0, "grace");
    return with(copy -> copy.grace = time);
  }
}
