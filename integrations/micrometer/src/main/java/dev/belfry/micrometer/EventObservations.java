package dev.belfry.micrometer;

import dev.belfry.events.ListenerObserver;
import dev.belfry.events.TraceHook;
import dev.belfry.support.Require;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;

/**
 * Has traces follow events, and times listeners.
 *
 * <pre>{@code
 * Bus.builder()
 *     .trace(EventObservations.traces(observationRegistry))
 *     .observer(EventObservations.listeners(observationRegistry))   // optional
 * }</pre>
 */
public final class EventObservations {
  private EventObservations() {}

  /**
   * Returns a hook that carries the current observation through queues, an outbox and a bridge. It
   * costs nothing on an emit that stays on its thread.
   */
  public static TraceHook traces(ObservationRegistry registry) {
    return new Traces(Require.present(registry, "registry"));
  }

  /** Returns an observer that makes the observation {@code belfry.events.listener} of each call. */
  public static ListenerObserver listeners(ObservationRegistry registry) {
    Require.present(registry, "registry");
    return (event, listener) -> {
      Observation observation =
          Observation.createNotStarted("belfry.events.listener", registry)
              .contextualName(listener)
              .lowCardinalityKeyValue("event", event)
              .lowCardinalityKeyValue("listener", listener)
              .lowCardinalityKeyValue("exception", KeyValue.NONE_VALUE)
              .start();
      Observation.Scope scope = observation.openScope();
      return failure -> {
        scope.close();
        if (failure != null) {
          observation
              .lowCardinalityKeyValue("exception", ObservedFailure.tag(failure))
              .error(new ObservedFailure(failure));
        }
        observation.stop();
      };
    };
  }
}
