package dev.belfry.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ShopTest {
  @Test
  void printsWhatItsListenersHear() throws Exception {
    assertThat(Printed.by(Shop::main))
        .containsExactly(
            "Charge 4200 for A-1", "Audit order.placed[A-1, 4200]", "Audit order.shipped[A-1]");
  }

  @Test
  void readmeShowsThisCode() throws IOException {
    Path folder = Path.of("src/main/java/dev/belfry/examples/shop");
    String source =
        Files.readString(folder.resolve("OrderEvents.java"))
            + Files.readString(folder.resolve("Shop.java"));
    String snippet =
        Files.readString(Path.of("../README.md")).split("```java\n", -1)[1].split("```", -1)[0];

    assertThat(snippet.lines().map(String::strip).filter(line -> !line.isEmpty()))
        .hasSizeGreaterThan(5)
        .allSatisfy(line -> assertThat(source).contains(line));
  }
}
