package dev.belfry.events.handle;

import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import dev.belfry.events.closing.BusClosing;
import dev.belfry.events.closing.ListenerClosing;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.dispatch.Dispatcher;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.listeners.Swap;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.setup.BusParts;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind one {@code Bus} object: a bus, the view that it is of that, and its say on
 * copies.
 */
public final class BusHandle {
  private final ListenerRegistry registry;

  /** The handle of the bus itself. */
  private final BusHandle root;

  private final @Nullable ViewScope view;
  private final boolean copies;

  /** The root's, made on first use because the tuned path needs none. */
  private volatile @Nullable Dispatcher dispatcher;

  /** Makes a new bus. */
  public BusHandle(BusSettings settings) {
    this(settings, null);
  }

  /** Like {@link #BusHandle(BusSettings)}, with a first schema if the settings are the defaults. */
  public BusHandle(BusSettings settings, @Nullable DispatchTable first) {
    this.registry = new ListenerRegistry(new BusParts(settings), first);
    this.root = this;
    this.view = null;
    this.copies = settings.copies();
  }

  private BusHandle(BusHandle root, @Nullable ViewScope view, boolean copies) {
    this.registry = root.registry;
    this.root = root;
    this.view = view;
    this.copies = copies;
  }

  public BusHandle openView() {
    return new BusHandle(root, registry.openView(view), copies);
  }

  public BusHandle withCopies(boolean other) {
    return new BusHandle(root, view, other);
  }

  public ListenerRegistry registry() {
    return registry;
  }

  public BusParts parts() {
    return registry.parts();
  }

  public BusSettings settings() {
    return parts().settings();
  }

  public @Nullable ViewScope view() {
    return view;
  }

  public boolean copies() {
    return copies;
  }

  public Dispatcher dispatcher() {
    Dispatcher known = root.dispatcher;
    return known != null ? known : root.makeDispatcher();
  }

  private synchronized Dispatcher makeDispatcher() {
    if (dispatcher == null) {
      dispatcher = new Dispatcher(registry.gate(), parts());
    }
    return dispatcher;
  }

  /** Makes the delivery of an emit through this handle. */
  public <P, L> Delivery<P, L> delivery(EventEntry<P, L> event, P payload) {
    return Delivery.of(event, payload, copies, view);
  }

  /** Checks the arguments of an emit by name, and makes its delivery. */
  public <P, L> Delivery<P, L> deliveryByName(EventEntry<P, L> event, @Nullable Object[] args) {
    return delivery(event, event.row().payload(args));
  }

  /**
   * Returns an event's slot. It is the tuned one unless it matters which handle an emit came
   * through.
   */
  public <P, L> Slot<P, L> slot(DispatchTable table, Row<P, L> row) {
    EventEntry<P, L> event = registry.event(table, row);
    if (copies != root.copies || (view != null && settings().keeps(row))) {
      return new EventSlot<>(this, event);
    }
    Slot<P, L> shared = event.tunedSlot();
    return shared != null ? shared : registry.share(event, new EventSlot<>(root, event));
  }

  /** Makes the entry of a listener with no options. */
  public ListenerEntry entry(Object listener) {
    return new ListenerEntry(registry, view, listener, 0, false, false);
  }

  /** Makes a listener live. */
  public Subscription add(ListenerEntry listener) {
    if (listener.wantsReplay()) {
      dispatcher().addWithReplay(listener);
    } else {
      registry.announceAdded(registry.add(listener, null));
    }
    return listener;
  }

  /** Closes the bus or the view, and returns the events that were owed and not heard. */
  public List<Event<?>> close(Duration limit) {
    return view == null
        ? BusClosing.close(List.of(registry), limit)
        : closeView(List.of(), "its listener's view was closed first", limit, null, null);
  }

  /** Closes the view, and some other listeners with it. See {@link ListenerClosing#close}. */
  public List<Event<?>> closeView(
      List<ListenerEntry> others,
      String reason,
      Duration limit,
      @Nullable Runnable farewell,
      @Nullable Swap swap) {
    return new ListenerClosing(registry, view, others)
        .close(reason, limit, farewell, swap, dispatcher().history()::detaching);
  }
}
