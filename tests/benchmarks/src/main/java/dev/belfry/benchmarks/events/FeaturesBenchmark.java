package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import dev.belfry.events.Bus;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** One listener, with one feature in use at a time. Compare with {@link OneClassBenchmark}. */
public class FeaturesBenchmark extends Standard {
  private final Tick tick = new Tick();
  private final Counter counter = new Counter();
  private final TicksEmitter plain = TicksEmitter.create();

  private final TicksEmitter wildcard = TicksEmitter.create();

  private final TicksEmitter withHistory = TicksEmitter.of(Bus.builder().history(1000).build());

  @Setup
  public void subscribe() {
    withHistory.on().tick(counter);
    plain.on().tick(counter);

    wildcard.on(
        "clock.*",
        event -> {
          if (event.payload() instanceof TicksPayload.Tick payload) {
            counter.tick(payload.tick());
          }
        });
  }

  @Benchmark
  public void wildcardListener() {
    wildcard.emit().tick(tick);
  }

  @Benchmark
  public void history() {
    withHistory.emit().tick(tick);
  }

  @Benchmark
  public Object byName() {
    return plain.bus().emit("clock.tick", tick);
  }
}
