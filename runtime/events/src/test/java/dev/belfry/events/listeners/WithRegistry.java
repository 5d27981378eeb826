package dev.belfry.events.listeners;

import dev.belfry.events.Schema;
import dev.belfry.events.setup.BusParts;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** A registry with two events, of which the second is sticky. */
public abstract class WithRegistry {
  /** The row of an event that carries one text. */
  public static final class TextRow extends Row<String, Consumer<String>> {
    TextRow(String name, int traits) {
      super(name, traits);
    }

    @Override
    public Class<String> payloadType() {
      return String.class;
    }

    @Override
    public Schema.Entry describe() {
      return entry("");
    }

    @Override
    public String payload(Object[] args) {
      return (String) args[0];
    }

    @Override
    public Object[] arguments(String payload) {
      return new Object[] {payload};
    }

    @Override
    public Object call(Consumer<String> listener, String payload) {
      listener.accept(payload);
      return null;
    }

    @Override
    public Consumer<String> adapt(Object subscriber) {
      throw new UnsupportedOperationException();
    }
  }

  protected final List<String> heard = new ArrayList<>();
  protected final Queue<Runnable> pending = new ArrayDeque<>();
  protected final ListenerRegistry registry =
      new ListenerRegistry(
          new BusParts(
              new BusSettings(
                  "test",
                  false,
                  null,
                  null,
                  false,
                  pending::add,
                  null,
                  null,
                  null,
                  0,
                  false,
                  null,
                  false,
                  0,
                  null,
                  null)),
          null);
  protected final EventEntry<String, Consumer<String>> placed = attach("order.placed", 0, null);
  protected final EventEntry<String, Consumer<String>> state =
      attach("order.state", Row.STICKY, null);

  protected final EventEntry<String, Consumer<String>> attach(
      String name, int traits, ViewScope through) {
    TextRow row = new TextRow(name, traits);
    DispatchTable table = new DispatchTable(Object.class, name, "", row);
    registry.attach(table, through);
    return registry.event(table, row);
  }

  /** Makes a typed listener that notes what it hears under its name. */
  protected final ListenerEntry typed(
      String name, EventEntry<String, Consumer<String>> event, int order, ViewScope through) {
    return new ListenerEntry(registry, through, name, order, false, false)
        .hears(event, text -> heard.add(name + " " + text));
  }

  protected final ListenerEntry add(ListenerEntry listener) {
    registry.add(listener, null);
    return listener;
  }
}
