package dev.belfry.benchmarks.events;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.events.Bus;
import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Runs whole JVMs, since one that has started JMH is no longer fresh. A bus's share is its time
 * less that of {@link #nothing}.
 */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5)
@Measurement(iterations = 30)
@Fork(3)
public class StartupBenchmark {
  @Benchmark
  public void nothing() throws Exception {
    run(FirstEvent.Nothing.class, Bus.class);
  }

  @Benchmark
  public void belfry() throws Exception {
    run(FirstEvent.Belfry.class, Bus.class);
  }

  @Benchmark
  public void greenrobot() throws Exception {
    run(FirstEvent.Greenrobot.class, org.greenrobot.eventbus.EventBus.class);
  }

  private static void run(Class<?> main, Class<?> library) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = home(main) + File.pathSeparator + home(library);
    Process process =
        new ProcessBuilder(java, "-cp", classPath, main.getName()).inheritIO().start();
    if (!process.waitFor(30, SECONDS) || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IllegalStateException(main + " failed.");
    }
  }

  private static Path home(Class<?> type) throws java.net.URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
