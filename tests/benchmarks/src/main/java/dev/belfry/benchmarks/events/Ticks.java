package dev.belfry.benchmarks.events;

import dev.belfry.annotations.Events;

/** The schema that is measured. */
@Events("clock")
public interface Ticks {
  /** Carries the object that the peers post. */
  void tick(Tick tick);

  /** Carries primitives. */
  void elapsed(long nanos, int count);
}
