package dev.belfry.events.closing;

import dev.belfry.events.Event;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.queue.Losses;
import dev.belfry.support.Log;
import java.util.List;

/**
 * How a close has ended.
 *
 * @param drained whether it found the queues empty in time
 */
record Outcome(List<Delivery<?, ?>> lost, boolean drained) {
  static Outcome of(Losses losses, boolean drained) {
    return new Outcome(
        losses.subjects().stream()
            .<Delivery<?, ?>>map(subject -> (Delivery<?, ?>) subject)
            .toList(),
        drained);
  }

  List<Event<?>> events() {
    return lost.stream().<Event<?>>map(Delivery::forReading).toList();
  }

  /** Logs what one of the things that were closed has left undone. */
  void warn(String closed, List<Delivery<?, ?>> own) {
    if (!own.isEmpty()) {
      Log.EVENTS.warn(closed + " was closed with events undelivered: " + Losses.tally(own) + ".");
    } else if (!drained && lost.isEmpty()) {
      Log.EVENTS.warn(closed + " was closed while a listener was still running.");
    }
  }
}
