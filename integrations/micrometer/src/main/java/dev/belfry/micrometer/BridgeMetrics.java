package dev.belfry.micrometer;

import dev.belfry.nats.NatsBridge;
import dev.belfry.support.Require;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * The dead letters of a bridge that has a stream and a durable name.
 *
 * <pre>{@code
 * BridgeMetrics.of(bridge).bindTo(meterRegistry);
 * }</pre>
 */
public final class BridgeMetrics implements MeterBinder {
  private final Reading<Long> deadLetters;

  private BridgeMetrics(NatsBridge bridge) {
    deadLetters = new Reading<>(bridge::deadLetterCount);
  }

  /** Makes the meter of a bridge. Reading it blocks for the broker, at most once a second. */
  public static BridgeMetrics of(NatsBridge bridge) {
    return new BridgeMetrics(Require.present(bridge, "bridge"));
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("belfry.nats.dead.letters", () -> deadLetters.of(Long::doubleValue))
        .description("Messages that wait for an operator")
        .register(registry);
  }
}
