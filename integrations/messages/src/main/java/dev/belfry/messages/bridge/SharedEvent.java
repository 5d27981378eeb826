package dev.belfry.messages.bridge;

import dev.belfry.events.Event;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.events.hosting.BusAccess;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.EventFormat;
import dev.belfry.messages.format.SharedSchema;
import dev.belfry.spi.Row;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One event that crosses a bridge. */
public final class SharedEvent {
  public final EventFormat format;
  public final Relay relay;
  public final String name;
  public final SharedSchema schema;

  /** Its subject or its topic. */
  public final String address;

  public final boolean sticky;
  final Medium medium;

  /** Names it among the events of all buses and brokers. */
  final String onItsBus;

  SharedEvent(EventFormat format, Medium medium, String address) {
    this.format = format;
    this.relay = format.relay();
    this.name = format.name();
    this.schema = format.schema();
    this.address = address;
    this.sticky = BusAccess.get().event(relay, name).row().has(Row.STICKY);
    this.medium = medium;
    this.onItsBus = String.join(" ", relay.origin(), medium.name(), address, name);
  }

  /** Tells whether it has a listener on its bus, and none that it is being held for. */
  boolean isHeardHere() {
    return relay.hasListener(name) && !DurableEvent.isHeldByAny(relay, name);
  }

  Outgoing encode(
      Event<?> event,
      Map<String, List<String>> marks,
      @Nullable CompletableFuture<Void> confirmation) {
    try {
      return new Outgoing(
          this,
          event.id(),
          medium.keyed() ? format.keyText(event) : null,
          format.encode(event.id(), event.args()),
          marks,
          confirmation);
    } catch (IOException e) {
      throw failure(String.valueOf(e.getMessage()), e.getCause());
    }
  }

  public RuntimeException failure(String problem, @Nullable Throwable cause) {
    return medium.failures().of(address, problem, cause);
  }

  public void reportUndelivered(Throwable cause) {
    report("an event was not delivered: " + cause, cause);
  }

  /** Tells the bus's error listeners, or else the log. */
  public RuntimeException report(String problem, @Nullable Throwable cause) {
    return report(address, problem, cause);
  }

  /** Like {@link #report(String, Throwable)}, for a message on another address. */
  public RuntimeException report(String about, String problem, @Nullable Throwable cause) {
    RuntimeException failure = medium.failures().of(about, problem, cause);
    schema.bus().report(new ListenerFailure(name, "the " + medium.name() + " bridge", failure));
    return failure;
  }
}
