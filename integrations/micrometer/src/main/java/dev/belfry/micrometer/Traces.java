package dev.belfry.micrometer;

import dev.belfry.events.TraceHook;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries the current observation to other threads, and its trace into and out of messages. */
final class Traces implements TraceHook {
  private final ObservationRegistry registry;

  Traces(ObservationRegistry registry) {
    this.registry = registry;
  }

  @Override
  public UnaryOperator<Runnable> capture() {
    Observation current = registry.getCurrentObservation();
    return current == null
        ? UnaryOperator.identity()
        : call ->
            () ->
                within(
                    current,
                    () -> {
                      call.run();
                      return true;
                    });
  }

  /**
   * Unlike {@link Observation#scoped}, it does not note a failure, whose message could be secret.
   */
  private static <T> T within(Observation observation, Supplier<T> work) {
    Observation.Scope scope = observation.openScope();
    try (scope) {
      return work.get();
    }
  }

  @Override
  public Map<String, String> sending(String event) {
    Map<String, String> trace = new HashMap<>();
    SenderContext<Map<String, String>> context =
        new SenderContext<>((carrier, name, value) -> trace.put(name, value));
    context.setCarrier(trace);
    start("send", event, context).stop();
    return trace;
  }

  @Override
  public <T extends @Nullable Object> CompletableFuture<T> receiving(
      String event, Map<String, String> trace, Supplier<CompletableFuture<T>> delivery) {
    ReceiverContext<Map<String, String>> context = new ReceiverContext<>(Map::get);
    context.setCarrier(trace);
    Observation observation = start("receive", event, context);
    try {
      return within(observation, delivery)
          .whenComplete(
              (done, failure) -> {
                if (failure != null) {
                  observation.error(new ObservedFailure(ObservedFailure.unwrap(failure)));
                }
                observation.stop();
              });
    } catch (RuntimeException | Error refusal) {
      observation.error(new ObservedFailure(refusal)).stop();
      throw refusal;
    }
  }

  private Observation start(String step, String event, Observation.Context context) {
    return Observation.createNotStarted("belfry.events." + step, () -> context, registry)
        .contextualName(event + " " + step)
        .lowCardinalityKeyValue("event", event)
        .start();
  }
}
