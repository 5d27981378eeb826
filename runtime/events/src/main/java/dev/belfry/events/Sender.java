package dev.belfry.events;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Emits by name on one channel. Nothing can be heard or removed through it, even by a cast.
 *
 * <pre>{@code
 * channels.sender("eu").emit("order.placed", order);
 * }</pre>
 */
public final class Sender {
  private final Bus bus;

  Sender(Bus bus) {
    this.bus = bus;
  }

  /**
   * Emits as {@link Bus#emit} does, and blocks and fails as that does.
   *
   * @throws UnknownEventException if no schema declares a name
   * @throws IllegalArgumentException if the arguments do not fit an event, or cannot be copied
   * @throws EventDroppedException if the event must join a queue that is full, and cannot wait
   * @throws IllegalStateException if the bus is closed, or emits are nested too deeply
   */
  public Results<Object> emit(String name, @Nullable Object... args) {
    return bus.emit(name, args);
  }

  /**
   * Queues an event as {@link Bus#emitAsync} does, and blocks and fails as that does.
   *
   * @throws UnknownEventException if no schema declares a name
   * @throws IllegalArgumentException if the arguments do not fit an event, or cannot be copied
   * @throws EventDroppedException if the event must join a queue that is full, and cannot wait
   * @throws IllegalStateException if the bus is closed, or emits are nested too deeply
   */
  public CompletableFuture<Results<Object>> emitAsync(String name, @Nullable Object... args) {
    return bus.emitAsync(name, args);
  }
}
