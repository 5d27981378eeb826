package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Four listeners of distinct classes: on one emitter, and in turn on many that differ. */
public class DistinctClassesBenchmark extends Standard {
  /** With 8, each call site sees four classes, so none of them can be inlined. */
  @Param({"1", "8"})
  int emitters;

  private final Tick tick = new Tick();
  private final Ticks[] belfry = new Ticks[8];
  private final Loop[] loops = new Loop[8];
  private int next;

  @Setup
  public void subscribe() {
    Counter[] counters = {new Counter(), new Counter(), new Counter(), new Counter()};
    Counter a = counters[0];
    Counter b = counters[1];
    Counter c = counters[2];
    Counter d = counters[3];
    List<TicksEmitter.TickListener> listeners =
        List.of(
            heard -> a.total += heard.amount,
            heard -> b.total += heard.amount,
            heard -> c.total += heard.amount,
            heard -> d.total += heard.amount);
    for (int i = 0; i < emitters; i++) {
      TicksEmitter emitter = TicksEmitter.create();
      belfry[i] = emitter.emit();
      loops[i] = new Loop();
      for (int turn = 0; turn < 4; turn++) {
        emitter.on().tick(listeners.get((i + turn) % 4));
        loops[i].add(listeners.get((i + turn) % 4));
      }
    }
  }

  @Benchmark
  public void belfry() {
    belfry[next++ & (emitters - 1)].tick(tick);
  }

  @Benchmark
  public void loop() {
    loops[next++ & (emitters - 1)].emit(tick);
  }
}
