package dev.belfry.acceptance;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a main class in a JVM of its own, for what depends on the heap, the modules or the exit. */
public final class Jvm {
  private Jvm() {}

  public static ProcessBuilder command(List<String> options, Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  /** Returns what the program printed, after checking that it ended by itself and without error. */
  public static String run(List<String> options, Class<?> main, String... args)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile("belfry", ".out");
    Process process = command(options, main, args).redirectOutput(output.toFile()).start();
    try {
      boolean ended = process.waitFor(100, SECONDS);
      String printed = Files.readString(output);
      assertThat(ended).as("the JVM ended; it printed: %s", printed).isTrue();
      assertThat(process.exitValue()).as(printed).isZero();
      return printed;
    } finally {
      process.destroyForcibly();
      Files.delete(output);
    }
  }
}
