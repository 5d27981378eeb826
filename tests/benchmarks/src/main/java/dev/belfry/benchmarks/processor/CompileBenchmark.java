package dev.belfry.benchmarks.processor;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.belfry.benchmarks.Standard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.annotation.processing.Processor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Runs the compiler, with the processors, on one interface of 100 or of 1,000 methods. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 10)
@Measurement(iterations = 3, time = 2)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class CompileBenchmark extends Standard {
  @Param({"events", "client"})
  String kind = "";

  @Param({"100", "1000"})
  int methods;

  private Path folder = Path.of("");

  /** Belfry's alone, since the peers of other benchmarks bring processors too. */
  private final String processors =
      ServiceLoader.load(Processor.class).stream()
          .map(provider -> provider.type().getName())
          .filter(name -> name.startsWith("dev.belfry."))
          .collect(Collectors.joining(","));

  @Setup
  public void write() throws IOException {
    boolean events = kind.equals("events");
    String method =
        events
            ? "String event%d(String text, int number);\n"
            : "@Get(\"/%1$d/{id}\") java.util.List<String> call%1$d(int id, @Query String q);\n";
    folder = Files.createTempDirectory("belfry");
    Files.writeString(
        folder.resolve("Big.java"),
        "import dev.belfry.annotations.*; import dev.belfry.annotations.http.*;\n"
            + (events ? "@Events" : "@HttpResource")
            + " interface Big {\n"
            + IntStream.range(0, methods).mapToObj(method::formatted).collect(Collectors.joining())
            + "}");
  }

  @Benchmark
  public void compile() {
    String path = System.getProperty("java.class.path");
    int status =
        java.util.spi.ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "-cp",
                path,
                "-processorpath",
                path,
                "-processor",
                processors,
                "-d",
                folder.toString(),
                folder.resolve("Big.java").toString());
    if (status != 0) {
      throw new IllegalStateException("The interface did not compile.");
    }
  }

  @TearDown
  public void delete() throws IOException {
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
