package dev.belfry.events.listeners;

import dev.belfry.events.Subscription;
import dev.belfry.events.queue.Cutoff;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.spi.DispatchTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What has come through a view of a bus, and through views of that view. */
public final class ViewScope {
  private final @Nullable ViewScope parent;

  // Guarded by the registry.
  private final Set<ViewScope> children = new LinkedHashSet<>();
  private final Set<ListenerEntry> listeners = new LinkedHashSet<>();
  private final List<Subscription> hooks = new ArrayList<>();
  private final Set<DispatchTable> schemas = new LinkedHashSet<>();

  /** Weak, since a listener that has gone may still be running in one. */
  private final Set<SerialQueue> queues = Collections.newSetFromMap(new WeakHashMap<>(2));

  private int pruneHooksAt = 16;
  private long lastEpoch = Long.MAX_VALUE;
  private boolean closed;
  private @Nullable String plugin;

  ViewScope(@Nullable ViewScope parent) {
    this.parent = parent;
    if (parent != null) {
      parent.children.add(this);
      lastEpoch = parent.lastEpoch;
      plugin = parent.plugin;
    }
  }

  /** Tells whether what came through a view, or through the bus itself if null, is this one's. */
  public boolean covers(@Nullable ViewScope other) {
    ViewScope view = other;
    while (view != null && view != this) {
      view = view.parent;
    }
    return view != null;
  }

  /** Like {@link #covers}, where the bus itself, given as null, covers everything. */
  public static boolean reaches(@Nullable ViewScope through, @Nullable ViewScope origin) {
    return through == null || through.covers(origin);
  }

  /** Returns the name of the plugin that it belongs to, if any. */
  @Nullable String plugin() {
    return plugin;
  }

  void setPlugin(String name) {
    plugin = name;
  }

  /** While it drains, its listeners may still use it. */
  boolean isOpen() {
    return !closed && Cutoff.epochHere() <= lastEpoch;
  }

  void add(ListenerEntry listener) {
    listeners.add(listener);
    listener.cutOff(lastEpoch);
    SerialQueue mailbox = listener.mailbox();
    if (mailbox != null) {
      addQueue(mailbox);
    }
  }

  void addQueue(SerialQueue queue) {
    queues.add(queue);
  }

  boolean uses(DispatchTable schema) {
    return schemas.contains(schema);
  }

  void use(DispatchTable schema) {
    schemas.add(schema);
  }

  void remove(ListenerEntry listener) {
    listeners.remove(listener);
  }

  void addHook(Subscription hook) {
    if (hooks.size() >= pruneHooksAt) {
      hooks.removeIf(earlier -> !earlier.isActive());
      pruneHooksAt = Math.max(16, hooks.size() * 2);
    }
    hooks.add(hook);
  }

  List<ListenerEntry> listeners() {
    return gather(view -> view.listeners);
  }

  /** Returns the queues that its listeners have, or have had. */
  List<SerialQueue> queues() {
    return gather(view -> view.queues);
  }

  /** Returns each schema as often as it or one of its views uses it. */
  List<DispatchTable> schemas() {
    return gather(view -> view.schemas);
  }

  private <T> List<T> gather(Function<ViewScope, Collection<T>> part) {
    List<T> all = new ArrayList<>();
    family().forEach(view -> all.addAll(part.apply(view)));
    return all;
  }

  /** Tells whether its views and listeners are fewer than a number, at which it stops counting. */
  boolean isSmallerThan(int limit) {
    List<ViewScope> family = new ArrayList<>(List.of(this));
    int size = 0;
    for (int i = 0; i < family.size(); i++) {
      ViewScope view = family.get(i);
      size += view.listeners.size() + view.children.size();
      if (size >= limit) {
        return false;
      }
      family.addAll(view.children);
    }
    return true;
  }

  void cutOff(long epoch) {
    family().forEach(view -> view.lastEpoch = Math.min(view.lastEpoch, epoch));
  }

  void markClosed() {
    family().forEach(view -> view.closed = true);
  }

  /** Closes its hooks and leaves its parent, as do its own views. */
  void release() {
    for (ViewScope view : family()) {
      view.hooks.forEach(Subscription::close);
      view.hooks.clear();
      view.schemas.clear();
      view.children.clear();
    }
    if (parent != null) {
      parent.children.remove(this);
    }
  }

  /** Returns it and its own views, however deep. */
  List<ViewScope> family() {
    List<ViewScope> family = new ArrayList<>(List.of(this));
    for (int i = 0; i < family.size(); i++) {
      family.addAll(family.get(i).children);
    }
    return family;
  }
}
