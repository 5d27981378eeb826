package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Does each workload for 400 things and for 4,000, in turns. */
@Warmup(iterations = 1, time = 4)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class GrowthBenchmark extends Standard {
  @Param Workload workload = Workload.LISTENERS;

  /** The microseconds that the whole work took. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double few() {
      return turns.micros("few");
    }

    public double many() {
      return turns.micros("many");
    }
  }

  @Benchmark
  public void round(Micros micros) throws Exception {
    micros.turns.take("few", () -> workload.run(400));
    micros.turns.take("many", () -> workload.run(4000));
  }
}
