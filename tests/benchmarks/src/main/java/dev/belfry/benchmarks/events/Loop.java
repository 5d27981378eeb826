package dev.belfry.benchmarks.events;

import java.util.Arrays;

/** What one writes by hand: a loop over a volatile array. */
final class Loop {
  private volatile TicksEmitter.TickListener[] listeners = {};

  synchronized void add(TicksEmitter.TickListener listener) {
    TicksEmitter.TickListener[] more = Arrays.copyOf(listeners, listeners.length + 1);
    more[more.length - 1] = listener;
    listeners = more;
  }

  void emit(Tick tick) {
    for (TicksEmitter.TickListener listener : listeners) {
      listener.tick(tick);
    }
  }
}
