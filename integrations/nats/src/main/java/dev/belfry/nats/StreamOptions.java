package dev.belfry.nats;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a bridge uses JetStream. Immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * StreamOptions.of("EVENTS").durable("billing").replay()
 * }</pre>
 */
public final class StreamOptions {
  final String stream;
  final @Nullable String durable;
  final boolean replay;
  final int maxDeliveries;
  final Duration ackWait;

  private StreamOptions(
      String stream,
      @Nullable String durable,
      boolean replay,
      int maxDeliveries,
      Duration ackWait) {
    this.stream = stream;
    this.durable = durable;
    this.replay = replay;
    this.maxDeliveries = maxDeliveries;
    this.ackWait = ackWait;
  }

  /**
   * Names the stream. If there is none of that name, it is made, on disk and with the server's
   * limits.
   */
  public static StreamOptions of(String stream) {
    return new StreamOptions(
        Subjects.checkName(stream, "stream's name"), null, false, 5, Duration.ofSeconds(30));
  }

  /**
   * Names the consumer that remembers how far this application has got. A bridge that receives
   * needs one. Processes with the same name share the events between them.
   */
  public StreamOptions durable(String name) {
    return new StreamOptions(
        stream, Subjects.checkName(name, "durable name"), replay, maxDeliveries, ackWait);
  }

  /** Starts a consumer that is new at the start of the stream, and not at its end. */
  public StreamOptions replay() {
    return new StreamOptions(stream, durable, true, maxDeliveries, ackWait);
  }

  /** Sets how often an event is delivered before it is reported and given up. The default is 5. */
  public StreamOptions maxDeliveries(int count) {
    NatsBridge.require(count >= 1, "The number of deliveries must be at least 1.");
    return new StreamOptions(stream, durable, replay, count, ackWait);
  }

  /**
   * Sets how long the broker waits for a silent process before it delivers its events again. The
   * default is 30 seconds.
   */
  public StreamOptions ackWait(Duration time) {
    NatsBridge.require(
        time != null && time.toMillis() >= 100,
        "The wait for an acknowledgement must be at least 100 ms.");
    return new StreamOptions(stream, durable, replay, maxDeliveries, time);
  }
}
