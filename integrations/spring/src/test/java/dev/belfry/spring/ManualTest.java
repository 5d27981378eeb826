package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  @Test
  void recipesQuoteTheseTests() throws IOException {
    StringBuilder source = new StringBuilder();
    try (Stream<Path> files = Files.list(Path.of("src/test/java/dev/belfry/spring"))) {
      for (Path file : files.toList()) {
        source.append(Files.readString(file));
      }
    }

    assertThat(
            Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../../docs/spring-recipes.md")))
                .results()
                .flatMap(block -> block.group(1).lines())
                .map(String::strip)
                .filter(line -> !line.equals("...")))
        .hasSizeGreaterThan(10)
        .allSatisfy(line -> assertThat(source).contains(line));
  }
}
