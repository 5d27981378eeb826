package dev.belfry.events;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What has come through a {@linkplain Bus#view view} of a bus, and through views of that view. */
final class Lease {
  private final Hub hub;
  private final @Nullable Lease parent;

  /** The error listeners and their siblings, which stay until the losses have been reported. */
  private final Scope hooks = Scope.create();

  // Guarded by the hub's lock.
  private final Set<Lease> children = new LinkedHashSet<>();
  private final Set<Registration> listeners = new LinkedHashSet<>();
  private long lastEpoch = Long.MAX_VALUE;
  private boolean closed;

  private Lease(Hub hub, @Nullable Lease parent) {
    this.hub = hub;
    this.parent = parent;
  }

  static Lease open(Hub hub, @Nullable Lease parent) {
    Lease lease = new Lease(hub, parent);
    if (parent != null) {
      synchronized (hub.lock) {
        parent.checkOpen();
        parent.children.add(lease);
        lease.lastEpoch = parent.lastEpoch;
      }
    }
    return lease;
  }

  /** Tells whether what came through a view, or through the bus itself if null, is this one's. */
  boolean covers(@Nullable Lease other) {
    return other == this || (other != null && covers(other.parent));
  }

  /** Refuses the use of a closed view. While it drains, listeners may still use it. */
  void checkOpen() {
    synchronized (hub.lock) {
      if (closed || Cutoff.epochHere() > lastEpoch) {
        throw new IllegalStateException("This view of " + hub + " is closed.");
      }
    }
  }

  /** Takes a listener that is about to go live. Needs the hub's lock. */
  void add(Registration listener) {
    checkOpen();
    listeners.add(listener);
    listener.cutOff(lastEpoch);
  }

  /** Needs the hub's lock. */
  void remove(Registration listener) {
    listeners.remove(listener);
  }

  Subscription holdHook(Subscription hook) {
    hooks.add(hook);
    checkOpen();
    return hook;
  }

  /** Needs the hub's lock. */
  List<Registration> listeners() {
    return family().stream().flatMap(lease -> lease.listeners.stream()).toList();
  }

  /** Needs the hub's lock. */
  void cutOff(long epoch) {
    family().forEach(lease -> lease.lastEpoch = Math.min(lease.lastEpoch, epoch));
  }

  /** Needs the hub's lock. */
  void markClosed() {
    family().forEach(lease -> lease.closed = true);
  }

  /** Gives up all that the view holds beside its listeners. */
  void release() {
    List<Lease> family;
    synchronized (hub.lock) {
      family = family();
      hub.resume(this);
      for (Lease lease : family) {
        hub.routes.release(lease);
        lease.children.clear();
      }
      if (parent != null) {
        parent.children.remove(this);
      }
    }
    family.forEach(lease -> lease.hooks.close());
  }

  private List<Lease> family() {
    List<Lease> family = new ArrayList<>(List.of(this));
    children.forEach(child -> family.addAll(child.family()));
    return family;
  }
}
