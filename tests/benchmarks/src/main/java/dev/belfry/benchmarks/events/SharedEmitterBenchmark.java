package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.Blackhole;

/** One emitter under one thread and under two. A shared write would slow the two down. */
public class SharedEmitterBenchmark extends Standard {
  private static final Sinks SHARED = new Sinks();

  private static final class Sinks {
    final SinkEventsEmitter emitter = SinkEventsEmitter.create();

    Sinks() {
      emitter.on().poured(Blackhole::consume);
    }
  }

  @Benchmark
  public void oneThread(Blackhole sink) {
    SHARED.emitter.emit().poured(sink, 1);
  }

  @Benchmark
  @Threads(2)
  public void twoThreads(Blackhole sink) {
    SHARED.emitter.emit().poured(sink, 1);
  }
}
