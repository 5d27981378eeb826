package dev.belfry.benchmarks.events;

import dev.belfry.annotations.Events;
import org.openjdk.jmh.infra.Blackhole;

/** An event whose listener writes only to the emitting thread's own sink. */
@Events
interface SinkEvents {
  void poured(Blackhole sink, int amount);
}
