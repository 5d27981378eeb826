package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Log;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Builds a random system from each seed, ends its parts in every way while events flow, and checks
 * that each event was heard or accounted for. {@code -Dmodel.seeds} sets how many are tried.
 */
class AccountingModelTest {
  @RegisterExtension final Log log = new Log();

  @Test
  void everyAcceptedEventIsHeardOrAccountedFor() {
    int seedsWithDrops = 0;
    int seeds = Integer.getInteger("model.seeds", 250);
    for (int seed = 0; seed < seeds; seed++) {
      try {
        seedsWithDrops += new Scenario(seed).play() > 0 ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
      }
    }
    assertThat(seedsWithDrops)
        .as("seeds that dropped events")
        .isBetween(seeds / 10, seeds * 9 / 10);
  }
}
