package dev.belfry.micrometer;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.belfry.outbox.Backlog;
import dev.belfry.outbox.Outbox;
import dev.belfry.support.Require;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * An outbox's backlog, its age and its dead letters. Every instance gives the figures of the whole
 * table.
 *
 * <pre>{@code
 * OutboxMetrics.of(outbox).bindTo(meterRegistry);
 * }</pre>
 */
public final class OutboxMetrics implements MeterBinder {
  private final Reading<Backlog> backlog;

  private OutboxMetrics(Outbox outbox) {
    backlog = new Reading<>(outbox::backlog);
  }

  /** Makes the meters of an outbox. Reading one blocks for the database, at most once a second. */
  public static OutboxMetrics of(Outbox outbox) {
    return new OutboxMetrics(Require.present(outbox, "outbox"));
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("belfry.outbox.backlog", () -> backlog.of(Backlog::size))
        .description("Committed events that have yet to be heard")
        .register(registry);
    TimeGauge.builder(
            "belfry.outbox.age", () -> backlog.of(now -> now.age().toMillis()), MILLISECONDS)
        .description("The age of the oldest of them")
        .register(registry);
    Gauge.builder("belfry.outbox.dead.letters", () -> backlog.of(Backlog::deadLetters))
        .description("Events that wait for an operator")
        .register(registry);
  }
}
