package dev.belfry.micrometer;

import dev.belfry.kafka.KafkaBridge;
import dev.belfry.support.Require;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * The lag and the dead letters of a Kafka bridge that has a group.
 *
 * <pre>{@code
 * KafkaBridgeMetrics.of(bridge).bindTo(meterRegistry);
 * }</pre>
 */
public final class KafkaBridgeMetrics implements MeterBinder {
  private final Reading<Long> lag;
  private final Reading<Long> deadLetters;

  private KafkaBridgeMetrics(KafkaBridge bridge) {
    lag = new Reading<>(bridge::lag);
    deadLetters = new Reading<>(bridge::deadLetterCount);
  }

  /** Makes the meters of a bridge. Reading one blocks for the broker, at most once a second. */
  public static KafkaBridgeMetrics of(KafkaBridge bridge) {
    return new KafkaBridgeMetrics(Require.present(bridge, "bridge"));
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("belfry.kafka.lag", () -> lag.of(Long::doubleValue))
        .description("Records that the group has yet to commit")
        .register(registry);
    Gauge.builder("belfry.kafka.dead.letters", () -> deadLetters.of(Long::doubleValue))
        .description("Messages that wait for an operator")
        .register(registry);
  }
}
