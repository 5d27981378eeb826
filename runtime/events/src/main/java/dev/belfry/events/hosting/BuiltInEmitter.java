package dev.belfry.events.hosting;

import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import dev.belfry.support.Log;
import java.util.function.Supplier;

/**
 * The emitter of some of the runtime's own events.
 *
 * @param <P> the sealed interface of their payloads
 */
public final class BuiltInEmitter<P> extends Emitter<P> {
  private final DispatchTable table;

  /** Attaches the events to a bus. Their payloads are immutable, so they are never copied. */
  public BuiltInEmitter(Bus bus, DispatchTable table) {
    super(bus.withCopies(false), table);
    this.table = table;
  }

  /**
   * Emits an event, unless nothing would come of it. A listener's failure is logged and not thrown,
   * since it must not undo the work that the event tells of.
   */
  public <T extends P> void publish(Row<T, Void> row, Supplier<T> payload) {
    Slot<T, Void> slot = slot(row);
    if (slot.tuned() != null) {
      return; // Only a slot with no listener is tuned, since none here is typed.
    }
    logFailure(row, () -> slot.emit(payload.get()));
  }

  /** Like {@link #publish(Row, Supplier)}, where the history is to keep another payload. */
  public <T extends P> void publish(Row<T, Void> row, T payload, T kept) {
    BusHandle bus = BusAccess.get().handle(bus());
    logFailure(
        row,
        () ->
            bus.dispatcher()
                .send(bus.delivery(bus.registry().event(table, row), payload).keptAs(kept)));
  }

  private static void logFailure(Row<?, ?> row, Runnable emit) {
    try {
      emit.run();
    } catch (RuntimeException e) {
      Log.EVENTS.error("Delivery of '" + row.name() + "' failed.", e);
    }
  }
}
