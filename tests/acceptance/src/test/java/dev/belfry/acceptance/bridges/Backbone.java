package dev.belfry.acceptance.bridges;

import dev.belfry.events.Emitter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A broker that stores events, and the bridges that a test makes to it. */
public abstract class Backbone implements AutoCloseable {
  static final Duration PAUSE = Duration.ofMillis(15);

  private final List<Link> links = new ArrayList<>();

  /** The settings that both kinds of bridge have. */
  public static final class Plan {
    Emitter<?> sent;
    Emitter<?> received;
    String group;
    int concurrency = 1;
    int maxDeliveries = 100_000;
    Duration grace = Duration.ofSeconds(5);
    boolean later;

    public Plan send(Emitter<?> emitter) {
      sent = emitter;
      return this;
    }

    public Plan receive(Emitter<?> emitter, String name) {
      received = emitter;
      group = name;
      return this;
    }

    public Plan share(Emitter<?> emitter, String name) {
      return send(emitter).receive(emitter, name);
    }

    public Plan concurrency(int events) {
      concurrency = events;
      return this;
    }

    public Plan maxDeliveries(int count) {
      maxDeliveries = count;
      return this;
    }

    public Plan grace(Duration time) {
      grace = time;
      return this;
    }

    public Plan later() {
      later = true;
      return this;
    }
  }

  /** A dead letter. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Letter(String cause, byte[] data, Runnable resend) {}

  /** A bridge. */
  public record Link(
      Function<Runnable, CompletableFuture<Void>> confirming,
      Supplier<List<Letter>> letters,
      Runnable closing) {
    public void confirm(Runnable emits) {
      confirming.apply(emits).join();
    }

    public void close() {
      closing.run();
    }
  }

  public final Link open(UnaryOperator<Plan> plan) {
    Link link = build(plan.apply(new Plan()));
    links.add(link);
    return link;
  }

  abstract Link build(Plan plan);

  /** Waits until a group has settled all that is stored. */
  public abstract void awaitSettled(String group);

  /**
   * Returns how long the broker waits for an event's acknowledgement before it sends that again.
   */
  public Duration ackWait() {
    return Duration.ofDays(1);
  }

  /** Counts the messages. */
  abstract long stored();

  @Override
  public void close() {
    links.forEach(Link::close);
  }
}
