package dev.belfry.events;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries a trace with an event: to other threads as any {@link ContextHook} does, and through an
 * outbox or a bridge in the event's message. {@code belfry-micrometer} has one.
 *
 * <pre>{@code
 * Bus.builder().trace(EventObservations.traces(observationRegistry))
 * }</pre>
 *
 * <p>For integrations to implement.
 */
public interface TraceHook extends ContextHook {
  /**
   * Runs on the thread that stores or sends an event. Returns the W3C {@code traceparent} and
   * {@code tracestate} of its message, if it has any. Other entries are left out.
   */
  Map<String, String> sending(String event);

  /**
   * Starts the delivery of an event that has arrived, on this thread and inside its trace. Returns
   * the delivery's own future, which completes when the listeners have finished or failed.
   *
   * @param trace what the sender's hook gave, which may be nothing
   */
  <T extends @Nullable Object> CompletableFuture<T> receiving(
      String event, Map<String, String> trace, Supplier<CompletableFuture<T>> delivery);
}
