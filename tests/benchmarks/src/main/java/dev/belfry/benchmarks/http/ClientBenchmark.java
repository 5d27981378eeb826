package dev.belfry.benchmarks.http;

import dev.belfry.benchmarks.Standard;
import dev.belfry.benchmarks.Turns;
import dev.belfry.benchmarks.http.UserApi.User;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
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

/**
 * One blocking GET of a small JSON object, decoded by Jackson into a record. The clients take
 * turns, because a machine's speed drifts by more than they differ. Each is warmed for about 10
 * seconds.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 80)
@Measurement(iterations = 4, time = 12)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class ClientBenchmark extends Standard {
  /** How many threads make calls at once. */
  @Param({"1", "16"})
  public int threads;

  private Clients clients;
  private ExecutorService callers;

  /**
   * The microseconds of each client's turns, divided by the calls that all threads made in them.
   */
  @org.openjdk.jmh.annotations.AuxCounters(org.openjdk.jmh.annotations.AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Micros {
    private final Turns turns = new Turns();

    @Setup(Level.Iteration)
    public void reset() {
      turns.reset();
    }

    public double belfryApache() {
      return turns.micros("belfryApache");
    }

    public double belfryOkHttp() {
      return turns.micros("belfryOkHttp");
    }

    public double apacheByHand() {
      return turns.micros("apacheByHand");
    }

    public double retrofit() {
      return turns.micros("retrofit");
    }

    public double retrofitPooled() {
      return turns.micros("retrofitPooled");
    }

    public double feign() {
      return turns.micros("feign");
    }

    public double feignApache() {
      return turns.micros("feignApache");
    }

    public double belfryJdk() {
      return turns.micros("belfryJdk");
    }

    public double jdkByHand() {
      return turns.micros("jdkByHand");
    }
  }

  @Setup
  public void start() throws Exception {
    clients =
        new Clients(
            "belfryApache",
            "belfryOkHttp",
            "apacheByHand",
            "retrofit",
            "retrofitPooled",
            "feign",
            "feignApache",
            "belfryJdk",
            "jdkByHand");
    callers = Executors.newFixedThreadPool(threads);
  }

  @TearDown
  public void stop() throws Exception {
    callers.shutdown();
    clients.stop();
  }

  /** A call that fails ends the run. */
  @Benchmark
  public void round(Micros micros) throws Exception {
    for (Map.Entry<String, Callable<User>> client : clients.byName().entrySet()) {
      if (threads == 1) {
        micros.turns.take(client.getKey(), client.getValue());
      } else {
        micros.turns.takeTogether(client.getKey(), client.getValue(), callers, threads);
      }
    }
  }
}
