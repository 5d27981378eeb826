package dev.belfry.benchmarks.events;

import dev.belfry.annotations.Events;

/** The schema of {@link ApplicationBenchmark}. */
@Events("heart")
public interface Beats {
  /** Carries the object that the peers post. */
  void beat(Beat beat);
}
