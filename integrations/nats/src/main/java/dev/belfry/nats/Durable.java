package dev.belfry.nats;

import dev.belfry.messages.format.Backoff;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.AckPolicy;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.ConsumerInfo;
import io.nats.client.api.DeliverPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bridge's consumer on the broker: its settings as they are there, and who else works on it. */
final class Durable {
  /** Events that wait for their next attempt count too, and should not soon hold the others up. */
  private static final int MOST_UNACKNOWLEDGED = 10_000;

  final String stream;
  final String name;
  private final JetStreamManagement broker;
  private final StreamOptions options;
  private final Inbox inbox;
  private final WorkersRecord own;

  private volatile ConsumerConfiguration settings;
  private volatile WorkersRecord workers;
  private volatile long readAt;

  /** Makes the consumer unless it is there, and joins its workers. */
  Durable(JetStreamManagement broker, StreamOptions options, Inbox inbox)
      throws IOException, JetStreamApiException {
    this.broker = broker;
    this.options = options;
    this.inbox = inbox;
    stream = options.stream;
    name = Objects.requireNonNull(options.durable);
    own = WorkersRecord.of(inbox, options.revision);
    workers = own;
    settings = findOrMake();
    checkUsable(settings);
    join(options.ackWait, options.backoff != null, options.strictOrder);
    workers.checkCovers(own);
    // The broker cannot compare and set, so one that joined at the same moment may have won.
    refresh();
    if (options.ackWait != null && !options.ackWait.equals(settings.getAckWait())) {
      NatsBridge.MEDIUM.warn(
          "Consumer "
              + name
              + " has a backoff, which the broker uses in place of the ackWait that was given.");
    }
    if (isStrict() && !options.strictOrder) {
      NatsBridge.MEDIUM.warn(
          "Consumer "
              + name
              + " hands out one event at a time. If strictOrder() is no longer wanted, raise its max_ack_pending.");
    }
    if (!workers.fits(settings.getDescription())) {
      NatsBridge.MEDIUM.warn(
          "The description of consumer "
              + name
              + " cannot list so many events, so its older workers will not leave new events to newer ones.");
    }
  }

  private ConsumerConfiguration findOrMake() throws IOException, JetStreamApiException {
    try {
      return read();
    } catch (JetStreamApiException e) {
      Streams.requireNotFound(e);
    }
    // Everything under the prefix, since servers before 2.10 give a consumer only one filter.
    return broker
        .addOrUpdateConsumer(
            stream,
            ConsumerConfiguration.builder()
                .durable(name)
                .description(own.writeInto(null))
                .filterSubject(inbox.prefix + ".>")
                .ackPolicy(AckPolicy.Explicit)
                .ackWait(Objects.requireNonNullElse(options.ackWait, Duration.ofSeconds(30)))
                .maxAckPending(options.strictOrder ? 1 : MOST_UNACKNOWLEDGED)
                .deliverPolicy(options.replay ? DeliverPolicy.All : DeliverPolicy.New)
                .build())
        .getConsumerConfiguration();
  }

  private ConsumerConfiguration read() throws IOException, JetStreamApiException {
    return info().getConsumerConfiguration();
  }

  ConsumerInfo info() throws IOException, JetStreamApiException {
    return broker.getConsumerInfo(stream, name);
  }

  /** Tells whether the broker has only one event in flight, among all workers. */
  boolean isStrict() {
    return settings.getMaxAckPending() == 1;
  }

  private void checkUsable(ConsumerConfiguration existing) throws IOException {
    List<String> filters = Objects.requireNonNullElse(existing.getFilterSubjects(), List.of(">"));
    List<String> missed = Subjects.notCovered(inbox.events.keySet(), filters);
    String fault = null;
    if (existing.getAckPolicy() != AckPolicy.Explicit) {
      fault = "does not take explicit acknowledgements";
    } else if (existing.getDeliverSubject() != null) {
      fault = "pushes its messages, and a bridge pulls";
    } else if (existing.isHeadersOnly()) {
      fault = "delivers only headers";
    } else if (!missed.isEmpty()) {
      fault = "does not take " + String.join(", ", missed);
    }
    if (fault != null) {
      throw new IOException("The consumer " + name + " exists, but " + fault);
    }
  }

  private void join(@Nullable Duration ackWait, boolean ownBackoff, boolean strict)
      throws IOException, JetStreamApiException {
    ConsumerConfiguration existing = settings;
    WorkersRecord recorded = WorkersRecord.parse(existing.getDescription());
    WorkersRecord joined = recorded == null ? own : recorded.joinedBy(own);
    workers = joined;
    boolean otherWait = ackWait != null && !ackWait.equals(existing.getAckWait());
    boolean otherBackoff = ownBackoff && !existing.getBackoff().isEmpty();
    boolean otherLimit = strict && !isStrict();
    if (otherWait
        || otherLimit
        || otherBackoff
        || (!joined.equals(recorded) && joined.fits(existing.getDescription()))) {
      ConsumerConfiguration.Builder changed =
          ConsumerConfiguration.builder(existing)
              .description(joined.writeInto(existing.getDescription()));
      if (otherLimit) {
        changed.maxAckPending(1);
      }
      if (otherBackoff) {
        changed.backoff(new Duration[0]);
      }
      settings =
          broker
              .addOrUpdateConsumer(stream, (otherWait ? changed.ackWait(ackWait) : changed).build())
              .getConsumerConfiguration();
    }
  }

  /** Reads the consumer again, and mends its record. Throws if it is gone, or has been taken. */
  synchronized void refresh() throws IOException, JetStreamApiException {
    long now = System.nanoTime();
    settings = read();
    join(null, false, false);
    readAt = now;
  }

  /** Returns the workers as they were at some time after a given one. */
  synchronized WorkersRecord workersSince(long time) throws IOException, JetStreamApiException {
    if (time - readAt > 0) {
      refresh();
    }
    return workers;
  }

  long readAt() {
    return readAt;
  }

  ConsumerConfiguration settings() {
    return settings;
  }

  /** Returns the least time for which the broker waits, which a backoff of its own can shorten. */
  Duration ackWait() {
    return Stream.concat(Stream.of(settings.getAckWait()), settings.getBackoff().stream())
        .min(Duration::compareTo)
        .orElseThrow();
  }

  Backoff backoff() {
    List<Duration> operators = settings.getBackoff();
    return Objects.requireNonNullElse(
        options.backoff, operators.isEmpty() ? Backoff.DEFAULT : new Backoff(operators));
  }

  /** Returns the delay to ask for. The broker adds what its own backoff has over the ack_wait. */
  Duration delayFor(Duration pause, long deliveries) {
    List<Duration> operators = settings.getBackoff();
    if (operators.isEmpty() || pause.isZero()) {
      return pause;
    }
    Duration left =
        pause.minus(new Backoff(operators).after(deliveries)).plus(settings.getAckWait());
    return left.toMillis() < 1 ? Duration.ofMillis(1) : left;
  }

  /** Tells whether the broker would not deliver a message again after this many deliveries. */
  boolean isLast(long deliveries) {
    return settings.getMaxDeliver() > 0 && deliveries >= settings.getMaxDeliver();
  }
}
