package dev.belfry.benchmarks.events;

import dev.belfry.annotations.Events;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** From nothing loaded to the first delivered event, once in each of many fresh JVMs. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(20)
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class StartupBenchmark {
  int heard;

  /** The schema. */
  @Events
  interface Greetings {
    void greeted(String name);
  }

  /** The subscriber for greenrobot. */
  public final class Subscriber {
    @org.greenrobot.eventbus.Subscribe
    public void greeted(String name) {
      heard++;
    }
  }

  @Benchmark
  public int belfry() {
    StartupBenchmark_GreetingsEmitter greetings = StartupBenchmark_GreetingsEmitter.create();
    greetings.on().greeted(name -> heard++);
    greetings.emit().greeted("a");
    return heard;
  }

  @Benchmark
  public int greenrobot() {
    org.greenrobot.eventbus.EventBus bus =
        org.greenrobot.eventbus.EventBus.builder().eventInheritance(false).build();
    bus.register(new Subscriber());
    bus.post("a");
    return heard;
  }
}
