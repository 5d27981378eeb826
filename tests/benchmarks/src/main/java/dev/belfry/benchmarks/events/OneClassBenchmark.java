package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import net.engio.mbassy.bus.SyncMessageBus;
import net.engio.mbassy.bus.config.BusConfiguration;
import net.engio.mbassy.bus.config.Feature;
import net.engio.mbassy.bus.error.IPublicationErrorHandler;
import net.lenni0451.lambdaevents.LambdaManager;
import net.lenni0451.lambdaevents.generator.LambdaMetaFactoryGenerator;
import net.neoforged.bus.api.BusBuilder;
import net.neoforged.bus.api.IEventBus;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.ResolvableType;

/**
 * One event to 1 and to 10 listeners of one class. Each bus has a benchmark of its own, which shows
 * what it allocates. {@link #inTurns} compares their times, free of the drift between forks.
 */
public class OneClassBenchmark extends Standard {
  private static final ResolvableType TICK_TYPE = ResolvableType.forClass(Tick.class);

  @Param({"1", "10"})
  int listeners;

  private final Tick tick = new Tick();
  private final List<Counter> counters = new ArrayList<>();
  private final TicksEmitter belfry = TicksEmitter.create();
  private final Loop loop = new Loop();
  private final com.google.common.eventbus.EventBus guava =
      new com.google.common.eventbus.EventBus();
  private final org.greenrobot.eventbus.EventBus greenrobot =
      org.greenrobot.eventbus.EventBus.builder().eventInheritance(false).build();
  private final SyncMessageBus<Tick> mbassador =
      new SyncMessageBus<>(
          new BusConfiguration()
              .addFeature(Feature.SyncPubSub.Default())
              .addPublicationErrorHandler(new IPublicationErrorHandler.ConsoleLogger()));
  private final LambdaManager lambdaEvents = LambdaManager.basic(new LambdaMetaFactoryGenerator());
  private final SimpleApplicationEventMulticaster spring = new SimpleApplicationEventMulticaster();
  private final IEventBus neoForge = BusBuilder.builder().build();
  private final Beat beat = new Beat();
  private final TicksEmitter crowded = TicksEmitter.create();
  private long nanos = 1_000_000;

  /** The nanoseconds that one event took on each bus, on average. */
  @org.openjdk.jmh.annotations.AuxCounters(org.openjdk.jmh.annotations.AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Nanos {
    private static final int BATCH = 1000;

    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    private double of(String bus) {
      return turns.micros(bus) * 1000 / BATCH;
    }

    public double belfry() {
      return of("belfry");
    }

    public double belfryPrimitives() {
      return of("belfryPrimitives");
    }

    public double belfryAmongPatterns() {
      return of("belfryAmongPatterns");
    }

    public double loop() {
      return of("loop");
    }

    public double neoForge() {
      return of("neoForge");
    }

    public double guava() {
      return of("guava");
    }

    public double greenrobot() {
      return of("greenrobot");
    }

    public double mbassador() {
      return of("mbassador");
    }

    public double lambdaEvents() {
      return of("lambdaEvents");
    }

    public double spring() {
      return of("spring");
    }
  }

  @Setup
  public void subscribe() {
    for (int i = 0; i < 1000; i++) {
      crowded.bus().on("other" + i + ".**", event -> nanos++);
    }
    for (int i = 0; i < listeners; i++) {
      Counter counter = new Counter();
      counters.add(counter);
      belfry.on().tick(counter);
      belfry.on().elapsed((time, count) -> counter.total += time + count);
      crowded.on().tick(counter);
      loop.add(counter);
      neoForge.register(counter);
      guava.register(counter);
      greenrobot.register(counter);
      mbassador.subscribe(counter);
      lambdaEvents.register(counter);
      spring.addApplicationListener(counter);
    }
  }

  /** A bus that delivers nothing would look very fast. */
  @TearDown
  public void checkDelivery() {
    if (counters.stream().anyMatch(counter -> counter.total == 0)) {
      throw new IllegalStateException("A listener heard nothing.");
    }
  }

  @Benchmark
  public void belfry() {
    belfry.emit().tick(tick);
  }

  @Benchmark
  public void belfryPrimitives() {
    belfry.emit().elapsed(nanos++, 1000);
  }

  @Benchmark
  public void loop() {
    loop.emit(tick);
  }

  @Benchmark
  public void neoForge() {
    neoForge.post(beat);
  }

  @Benchmark
  public void guava() {
    guava.post(tick);
  }

  @Benchmark
  public void greenrobot() {
    greenrobot.post(tick);
  }

  @Benchmark
  public void mbassador() {
    mbassador.publish(tick);
  }

  @Benchmark
  public void lambdaEvents() {
    lambdaEvents.call(tick);
  }

  @Benchmark
  public void spring() {
    spring.multicastEvent(tick, TICK_TYPE);
  }

  /** Each bus has its own loop, since a shared one would add a call that cannot be inlined. */
  @Benchmark
  @OutputTimeUnit(TimeUnit.MILLISECONDS)
  @Warmup(iterations = 1, time = 8)
  @Measurement(iterations = 4, time = 5)
  @Fork(
      value = 1,
      jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
  public void inTurns(Nanos times) throws Exception {
    times.turns.take(
        "belfry",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            belfry();
          }
          return tick;
        });
    times.turns.take(
        "belfryPrimitives",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            belfryPrimitives();
          }
          return tick;
        });
    times.turns.take(
        "belfryAmongPatterns",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            crowded.emit().tick(tick);
          }
          return tick;
        });
    times.turns.take(
        "loop",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            loop();
          }
          return tick;
        });
    times.turns.take(
        "neoForge",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            neoForge();
          }
          return beat;
        });
    times.turns.take(
        "guava",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            guava();
          }
          return tick;
        });
    times.turns.take(
        "greenrobot",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            greenrobot();
          }
          return tick;
        });
    times.turns.take(
        "mbassador",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            mbassador();
          }
          return tick;
        });
    times.turns.take(
        "lambdaEvents",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            lambdaEvents();
          }
          return tick;
        });
    times.turns.take(
        "spring",
        () -> {
          for (int i = 0; i < Nanos.BATCH; i++) {
            spring();
          }
          return tick;
        });
  }
}
