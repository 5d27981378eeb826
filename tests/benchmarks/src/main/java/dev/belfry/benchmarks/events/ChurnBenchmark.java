package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import dev.belfry.events.Subscription;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;

/** Adds many listeners to one event, and then closes them. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ChurnBenchmark extends Standard {
  @Param({"10000", "100000"})
  int listeners;

  private final Counter counter = new Counter();

  @Benchmark
  public void addThenClose() {
    TicksEmitter emitter = TicksEmitter.create();
    Subscription[] subscriptions = new Subscription[listeners];
    for (int i = 0; i < listeners; i++) {
      subscriptions[i] = emitter.on().tick(counter);
    }
    for (Subscription subscription : subscriptions) {
      subscription.close();
    }
  }
}
