package dev.belfry.events;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Emits by name on one channel. Nothing can be heard or removed through it, even by a cast. */
public final class Sender {
  private final Bus bus;

  Sender(Bus bus) {
    this.bus = bus;
  }

  /** Emits as {@link Bus#emit} does. */
  public Results<Object> emit(String name, @Nullable Object... args) {
    return bus.emit(name, args);
  }

  /** Queues an event as {@link Bus#emitAsync} does. */
  public CompletableFuture<Results<Object>> emitAsync(String name, @Nullable Object... args) {
    return bus.emitAsync(name, args);
  }
}
