package dev.belfry.micrometer;

import dev.belfry.events.Bus;
import dev.belfry.events.EventStatistics;
import dev.belfry.events.Schema;
import dev.belfry.support.Require;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Counts a bus's events. The meters read its statistics, so emits keep their speed.
 *
 * <pre>{@code
 * Bus bus = Bus.builder().statistics().build();
 * BusMetrics.of(bus).bindTo(meterRegistry);
 * }</pre>
 */
public final class BusMetrics implements MeterBinder {
  private final Bus bus;

  private BusMetrics(Bus bus) {
    this.bus = bus;
  }

  /**
   * Makes the meters of a bus.
   *
   * @throws IllegalStateException if the bus was built without statistics
   */
  public static BusMetrics of(Bus bus) {
    Require.present(bus, "bus").statistics();
    return new BusMetrics(bus);
  }

  /** Registers meters for each declared event, now and later, and one set for all other names. */
  @Override
  public void bindTo(MeterRegistry registry) {
    Set<String> declared = ConcurrentHashMap.newKeySet();
    Consumer<Schema> bind =
        schema ->
            schema.events().stream()
                .map(Schema.Entry::name)
                .filter(declared::add)
                .forEach(
                    name ->
                        register(
                            registry, name, figure -> figure.applyAsLong(bus.statistics(name))));
    bus.onSchemaAdded(bind);
    bus.schemas().forEach(bind);
    register(
        registry,
        "*",
        figure ->
            bus.statistics().entrySet().stream()
                .filter(event -> !declared.contains(event.getKey()))
                .map(Map.Entry::getValue)
                .mapToLong(figure)
                .sum());
  }

  private void register(
      MeterRegistry registry,
      String event,
      ToLongFunction<ToLongFunction<EventStatistics>> reader) {
    Tags tags = Tags.of("bus", bus.name(), "event", event);
    FunctionCounter.builder(
            "belfry.events.emitted", bus, held -> reader.applyAsLong(EventStatistics::count))
        .description("Emits, and arrivals from an outbox or a bridge")
        .tags(tags)
        .register(registry);
    FunctionCounter.builder(
            "belfry.events.failed", bus, held -> reader.applyAsLong(EventStatistics::failures))
        .description("Failures of listeners")
        .tags(tags)
        .register(registry);
    FunctionCounter.builder(
            "belfry.events.dropped", bus, held -> reader.applyAsLong(EventStatistics::dropped))
        .description("Deliveries that were dropped")
        .tags(tags)
        .register(registry);
    Gauge.builder("belfry.events.queued", bus, held -> reader.applyAsLong(EventStatistics::queued))
        .description("Deliveries that wait in queues")
        .tags(tags)
        .register(registry);
  }
}
