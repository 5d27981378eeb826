package dev.belfry.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  @Test
  void pageOnSpringQuotesThisApplication() throws IOException {
    StringBuilder source = new StringBuilder();
    try (Stream<Path> files = Files.walk(Path.of("src/main"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        source.append(Files.readString(file));
      }
    }

    assertThat(
            Pattern.compile("(?s)```(?:java|properties)\n(.*?)```")
                .matcher(Files.readString(Path.of("../../docs/spring.md")))
                .results()
                .flatMap(block -> block.group(1).lines())
                .map(String::strip)
                .filter(line -> !line.equals("...")))
        .hasSizeGreaterThan(10)
        .allSatisfy(line -> assertThat(source).contains(line));
  }
}
