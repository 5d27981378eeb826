package dev.belfry.benchmarks.events;

import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What a bus for each of many records costs: the bytes that it keeps, and the time to make it. */
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class CostBenchmark extends Standard {
  private static final int RECORDS = 100_000;
  private static final int BATCH = 1000;

  /** A schema of one event. */
  @Events("one")
  interface One {
    void changed(String field);
  }

  /** A schema of five. */
  @Events("five")
  interface Five {
    void a(String field);

    void b(String field);

    void c(String field);

    void d(String field);

    void e(String field);
  }

  /** Listens on either bus. */
  public static final class Listener {
    int heard;

    @Subscribe
    @On(events = Five.class, value = "five.a")
    public void changed(String field) {
      heard++;
    }
  }

  @Param({"one", "five", "lambda", "registered", "wildcard"})
  String kind = "one";

  private final Listener listener = new Listener();
  private final Object[] batch = new Object[BATCH];

  /** The bytes kept, and the nanoseconds taken, for one record. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Costs {
    private final Turns turns = new Turns();
    private final Map<String, Double> kept = new HashMap<>();

    @Setup(Level.Iteration)
    public void reset(CostBenchmark benchmark) {
      turns.reset();
      kept.put("belfry", kept(benchmark::belfry));
      kept.put("guava", kept(benchmark::guava));
    }

    public double belfry() {
      return turns.micros("belfry") * 1000 / BATCH;
    }

    public double guava() {
      return turns.micros("guava") * 1000 / BATCH;
    }

    public double belfryBytes() {
      return kept.getOrDefault("belfry", 0.0);
    }

    public double guavaBytes() {
      return kept.getOrDefault("guava", 0.0);
    }
  }

  private Object belfry() {
    if (kind.equals("one")) {
      return CostBenchmark_OneEmitter.create();
    }
    CostBenchmark_FiveEmitter five = CostBenchmark_FiveEmitter.create();
    switch (kind) {
      case "lambda" -> five.on().a(listener::changed);
      case "registered" -> five.bus().register(listener);
      case "wildcard" -> five.on("five.*", event -> listener.changed(event.name()));
      default -> {
        return five;
      }
    }
    five.emit().a("name");
    return five;
  }

  private Object guava() {
    EventBus bus = new EventBus();
    if (!kind.equals("one") && !kind.equals("five")) {
      bus.register(listener);
      bus.post("name");
    }
    return bus;
  }

  private static double kept(Supplier<Object> record) {
    Object[] all = new Object[RECORDS];
    long before = heap();
    Arrays.setAll(all, i -> record.get());
    try {
      return (double) (heap() - before) / RECORDS;
    } finally {
      Reference.reachabilityFence(all);
    }
  }

  private static long heap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Benchmark
  public void round(Costs costs) throws Exception {
    costs.turns.take("belfry", () -> fill(this::belfry));
    costs.turns.take("guava", () -> fill(this::guava));
  }

  private Object fill(Supplier<Object> record) {
    Arrays.setAll(batch, i -> record.get());
    return batch;
  }
}
