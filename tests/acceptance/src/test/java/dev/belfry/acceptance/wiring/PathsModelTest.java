package dev.belfry.acceptance.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Whichever way the listeners are called, nothing that a user can see may differ. */
class PathsModelTest {
  private static final int SEEDS = Integer.getInteger("model.seeds", 400);

  private static void compare(
      Function<Integer, RandomRun> one, Function<Integer, RandomRun> other) {
    StringBuilder all = new StringBuilder();
    for (int seed = 0; seed < SEEDS; seed++) {
      List<String> log = one.apply(seed).play();
      assertThat(log).as("seed %d", seed).isEqualTo(other.apply(seed).play());
      all.append(seed < 100 ? log : "");
    }
    assertThat(all)
        .contains(
            "error sale.made Ledger.record(int)",
            "was dropped",
            "nested more than",
            "IOException",
            "unheard",
            "off true");
  }

  @Test
  void tunedPathBehavesAsTheGeneralOne() {
    compare(seed -> new RandomRun(seed, false, true), seed -> new RandomRun(seed, false, false));
  }

  @Test
  void wiringBehavesAsSubscribingEachComponentInTurn() {
    compare(seed -> new RandomRun(seed, true, true), seed -> new RandomRun(seed, false, true));
  }
}
