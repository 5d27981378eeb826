package dev.belfry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Finds outside test data, and skips the test if the build was not told where it is. */
public final class Conformance {
  private Conformance() {}

  public static Path file(String name) {
    String folder = System.getProperty("conformance.dir", "");
    org.junit.jupiter.api.Assumptions.assumeFalse(
        folder.isEmpty(), "Pass -Dconformance.dir to run this test.");
    return Path.of(folder, name);
  }

  public static List<String[]> rows(String name) throws IOException {
    return Files.readAllLines(file(name)).stream().map(line -> line.split("\t", -1)).toList();
  }
}
