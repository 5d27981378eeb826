package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Turns;
import dev.belfry.events.Bus;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import net.lenni0451.lambdaevents.LambdaManager;
import net.lenni0451.lambdaevents.generator.LambdaMetaFactoryGenerator;
import net.neoforged.bus.api.BusBuilder;
import net.neoforged.bus.api.IEventBus;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Events as applications use them: listeners of distinct classes, a wildcard or a feature beside
 * them, and wirings. Each case has JVMs of its own, in which Belfry and the peers take turns.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 3)
@Measurement(iterations = 2, time = 2)
@Fork(
    value = 2,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class ApplicationBenchmark {
  private static final int BATCH = 4000;

  @Param({"one", "four", "wildcard", "statistics", "guard", "ten", "tenWired", "eightWirings"})
  String setting = "four";

  private final Beat beat = new Beat();
  private final List<Parts.Part> heardByBelfry = new ArrayList<>();
  private final List<Parts.Part> heardByPeers = new ArrayList<>();
  private final Beats[] belfry = new Beats[8];

  /** NeoForge's bus takes annotated methods and consumers, and either may be the faster. */
  private final IEventBus[] neoForgeMethods = new IEventBus[8];

  private final IEventBus[] neoForgeConsumers = new IEventBus[8];
  private final LambdaManager[] lambdaEvents = new LambdaManager[8];
  private int mask;

  /** The nanoseconds that one event took on each bus, and the bytes that Belfry allocated. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Figures {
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

    public double belfryBytes() {
      return turns.bytes("belfry") / BATCH;
    }

    public double neoForgeMethods() {
      return of("neoForgeMethods");
    }

    public double neoForgeConsumers() {
      return of("neoForgeConsumers");
    }

    public double lambdaEvents() {
      return of("lambdaEvents");
    }
  }

  @Setup
  public void subscribe() {
    int buses = setting.equals("eightWirings") ? 8 : 1;
    int each = setting.equals("one") ? 1 : setting.startsWith("ten") ? 10 : 4;
    mask = buses - 1;
    List<Parts.Part> ours = Parts.all();
    List<Bus> made = Stream.generate(this::newBus).limit(buses).toList();
    switch (setting) {
      case "tenWired" -> Parts.wire(ours, made.get(0));
      case "eightWirings" -> Parts.wire(ours, made);
      default -> ours.subList(0, each).forEach(BeatsEmitter.of(made.get(0)).on()::beat);
    }
    if (setting.equals("wildcard")) {
      Parts.Part audit = ours.get(each++);
      BeatsEmitter.of(made.get(0))
          .on("heart.*", event -> audit.beat(((BeatsPayload.Beat) event.payload()).beat()));
    }
    heardByBelfry.addAll(ours.subList(0, buses > 1 ? 10 : each));
    List<Parts.Part> theirs = Parts.all();
    for (int bus = 0; bus < buses; bus++) {
      belfry[bus] = BeatsEmitter.of(made.get(bus)).emit();
      neoForgeMethods[bus] = BusBuilder.builder().build();
      neoForgeConsumers[bus] = BusBuilder.builder().build();
      lambdaEvents[bus] = LambdaManager.basic(new LambdaMetaFactoryGenerator());
      for (int turn = 0; turn < each; turn++) {
        Parts.Part part = theirs.get((bus + turn) % 10);
        neoForgeMethods[bus].register(part);
        neoForgeConsumers[bus].addListener(Beat.class, part);
        lambdaEvents[bus].register(part);
        heardByPeers.add(part);
      }
    }
  }

  private Bus newBus() {
    return switch (setting) {
      case "statistics" -> Bus.builder().statistics().build();
      case "guard" -> Bus.builder().maxNesting(16).build();
      default -> Bus.create();
    };
  }

  /** A bus that delivers nothing would look very fast. */
  @TearDown
  public void checkDelivery() {
    if (Stream.concat(heardByBelfry.stream(), heardByPeers.stream())
        .anyMatch(part -> part.total == 0)) {
      throw new IllegalStateException("A listener heard nothing.");
    }
  }

  /** Each bus has its own loop, since a shared one would add a call that cannot be inlined. */
  @Benchmark
  public void inTurns(Figures figures) throws Exception {
    figures.turns.take(
        "belfry",
        () -> {
          for (int i = 0; i < BATCH; i++) {
            belfry[i & mask].beat(beat);
          }
          return beat;
        });
    figures.turns.take(
        "neoForgeMethods",
        () -> {
          for (int i = 0; i < BATCH; i++) {
            neoForgeMethods[i & mask].post(beat);
          }
          return beat;
        });
    figures.turns.take(
        "neoForgeConsumers",
        () -> {
          for (int i = 0; i < BATCH; i++) {
            neoForgeConsumers[i & mask].post(beat);
          }
          return beat;
        });
    figures.turns.take(
        "lambdaEvents",
        () -> {
          for (int i = 0; i < BATCH; i++) {
            lambdaEvents[i & mask].call(beat);
          }
          return beat;
        });
  }
}
