package dev.belfry.benchmarks.events;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.events.Bus;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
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
import org.openjdk.jmh.annotations.Warmup;

/**
 * Runs whole JVMs, since one that has started JMH is no longer fresh, and runs them in turn, since
 * a machine's speed drifts. A bus's share is its time less that of a JVM which does nothing.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 3, time = 10)
@Fork(1)
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class StartupBenchmark {
  /**
   * From a folder, the library's jar is the JVM's first, and bears the cost of reading jars at all.
   */
  @Param({"jar", "folder"})
  String application = "jar";

  private Path classes = home(FirstEvent.class);

  /**
   * The milliseconds that each program took more than an empty one, as the median of the rounds.
   */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(org.openjdk.jmh.annotations.Scope.Thread)
  public static class Shares {
    private final Map<Class<?>, List<Double>> rounds = new HashMap<>();

    @Setup(Level.Iteration)
    public void reset() {
      rounds.clear();
    }

    private double median(Class<?> program) {
      List<Double> sorted = rounds.getOrDefault(program, List.of(0.0)).stream().sorted().toList();
      return sorted.get(sorted.size() / 2);
    }

    private double of(Class<?> program) {
      return median(program) - median(FirstEvent.Nothing.class);
    }

    public double belfry() {
      return of(FirstEvent.Belfry.class);
    }

    public double wired() {
      return of(FirstEvent.Wired.class);
    }

    public double greenrobot() {
      return of(FirstEvent.Greenrobot.class);
    }
  }

  @Setup
  public void pack() throws IOException {
    if (application.equals("jar")) {
      Path jar = Files.createTempFile("application", ".jar");
      jar.toFile().deleteOnExit();
      java.util.spi.ToolProvider.findFirst("jar")
          .orElseThrow()
          .run(
              System.out,
              System.err,
              "cf",
              jar.toString(),
              "-C",
              classes.toString(),
              "dev/belfry/benchmarks/events");
      classes = jar;
    }
  }

  @Benchmark
  public void round(Shares shares) throws IOException, InterruptedException {
    for (Class<?> program :
        List.of(
            FirstEvent.Nothing.class,
            FirstEvent.Belfry.class,
            FirstEvent.Wired.class,
            FirstEvent.Greenrobot.class)) {
      Class<?> library =
          program == FirstEvent.Greenrobot.class
              ? org.greenrobot.eventbus.EventBus.class
              : Bus.class;
      shares.rounds.computeIfAbsent(program, first -> new ArrayList<>()).add(run(program, library));
    }
  }

  private double run(Class<?> main, Class<?> library) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder command =
        new ProcessBuilder(
            java, "-cp", classes + File.pathSeparator + home(library), main.getName());
    long start = System.nanoTime();
    Process process = command.inheritIO().start();
    if (!process.waitFor(30, SECONDS) || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IllegalStateException(main + " failed.");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static Path home(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }
}
