package dev.belfry.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Conformance;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EveConformanceTest {
  @Test
  void hearsWhatEveHears() throws IOException {
    assertThat(Conformance.rows("eve-patterns.tsv"))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              Bus bus = Bus.builder().lenient().build();
              List<Event<?>> heard = new ArrayList<>();
              bus.on(row[0] + ".**", heard::add);
              bus.emit(row[1]);
              assertThat(heard).hasSize(Boolean.parseBoolean(row[2]) ? 1 : 0);
            });
  }
}
