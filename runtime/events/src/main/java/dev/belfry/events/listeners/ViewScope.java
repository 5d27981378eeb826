package dev.belfry.events.listeners;

import dev.belfry.events.Subscription;
import dev.belfry.events.queue.Cutoff;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What has come through a view of a bus, and through views of that view. */
public final class ViewScope {
  private final @Nullable ViewScope parent;

  // Guarded by the registry.
  private final Set<ViewScope> children = new LinkedHashSet<>();
  private final Set<ListenerEntry> listeners = new LinkedHashSet<>();
  private final List<Subscription> hooks = new ArrayList<>();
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
    return other == this || (other != null && covers(other.parent));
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
  }

  void remove(ListenerEntry listener) {
    listeners.remove(listener);
  }

  void addHook(Subscription hook) {
    hooks.removeIf(earlier -> !earlier.isActive());
    hooks.add(hook);
  }

  List<ListenerEntry> listeners() {
    return family().stream().flatMap(view -> view.listeners.stream()).toList();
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
      view.children.clear();
    }
    if (parent != null) {
      parent.children.remove(this);
    }
  }

  private List<ViewScope> family() {
    List<ViewScope> family = new ArrayList<>(List.of(this));
    children.forEach(child -> family.addAll(child.family()));
    return family;
  }
}
