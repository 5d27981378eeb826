package dev.belfry.events;

import dev.belfry.events.closing.BusClosing;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.hosting.SubscriptionGroup;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.support.Require;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A group of named buses. Whoever holds the group can listen to one or to all; others are handed a
 * way to emit and nothing more.
 *
 * <pre>{@code
 * Channels channels = Channels.create();
 * channels.onAll("order.**", event -> log(event.channel(), event.name()));
 *
 * OrderEvents typed = OrderEventsEmitter.of(channels.channel("eu")).emit();
 * Sender byName = channels.sender("eu");
 * }</pre>
 */
public final class Channels implements AutoCloseable {
  private final BusSettings settings;

  // Guarded by this.
  private final Map<String, Bus> buses = new LinkedHashMap<>();
  private final Set<Everywhere> everywhere = new LinkedHashSet<>();
  private boolean closed;

  private Channels(BusSettings settings) {
    this.settings = settings;
  }

  /** Makes a group whose buses are like that of {@link Bus#create}. */
  public static Channels create() {
    return create(Bus.builder());
  }

  /** Makes a group whose buses have a builder's settings, each under its own name. */
  public static Channels create(Bus.Builder settings) {
    return new Channels(Require.present(settings, "builder").settings());
  }

  /**
   * Returns the bus of a channel, which is made on first use.
   *
   * @throws IllegalArgumentException if the name is blank
   * @throws IllegalStateException if the group is closed
   */
  public synchronized Bus channel(String name) {
    Require.text(name, "channel's name");
    return buses.computeIfAbsent(name, this::open);
  }

  private Bus open(String name) {
    checkOpen();
    Bus bus = new Bus(new BusHandle(settings.named(name)));
    everywhere.forEach(listener -> listener.join(bus));
    return bus;
  }

  /**
   * Returns a way to emit by name on a channel, which is made on first use.
   *
   * @throws IllegalArgumentException if the name is blank
   * @throws IllegalStateException if the group is closed
   */
  public Sender sender(String name) {
    return new Sender(channel(name));
  }

  /** Returns the names of the channels, oldest first. */
  public synchronized List<String> names() {
    return List.copyOf(buses.keySet());
  }

  /**
   * Listens on every channel, also those made later. Since any of them may get its schemas later, a
   * name in the pattern need not be declared yet.
   *
   * @throws IllegalArgumentException if the pattern is malformed
   * @throws IllegalStateException if the group is closed
   */
  public Subscription onAll(String pattern, Consumer<? super Event<?>> listener) {
    Everywhere added =
        new Everywhere(settings.syntax().pattern(pattern), Require.present(listener, "listener"));
    List<Bus> existing;
    synchronized (this) {
      checkOpen();
      everywhere.add(added);
      existing = List.copyOf(buses.values());
    }
    existing.forEach(added::join);
    return added;
  }

  /**
   * Closes a channel and forgets it, and tells whether there was one of that name. It blocks as
   * {@link Bus#close()} does.
   */
  public boolean remove(String name) {
    Bus removed;
    synchronized (this) {
      removed = buses.remove(Require.text(name, "channel's name"));
    }
    if (removed != null) {
      removed.close();
    }
    return removed != null;
  }

  /**
   * Closes every channel, and blocks for their queued events within one {@linkplain
   * Bus.Builder#closeTimeout time limit}. While they drain, a queued listener on one may still emit
   * on another.
   */
  @Override
  public void close() {
    List<ListenerRegistry> closing;
    synchronized (this) {
      closed = true;
      closing = buses.values().stream().map(bus -> bus.handle.registry()).toList();
    }
    BusClosing.close(closing, settings.closeTimeout());
    synchronized (this) {
      buses.clear();
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("These channels are closed.");
    }
  }

  private final class Everywhere implements SubscriptionGroup {
    private final NamePattern pattern;
    private final Scope scope = Scope.create();
    private volatile @Nullable Consumer<? super Event<?>> listener;

    Everywhere(NamePattern pattern, Consumer<? super Event<?>> listener) {
      this.pattern = pattern;
      this.listener = listener;
    }

    @Override
    public Scope scope() {
      return scope;
    }

    void join(Bus bus) {
      Consumer<? super Event<?>> joining = listener;
      try {
        if (joining != null) {
          scope.add(bus.handle.add(bus.handle.entry(joining).spans(pattern, null)));
        }
      } catch (IllegalStateException closed) {
        // A closed channel has nothing more to be heard.
      }
    }

    @Override
    public void close() {
      listener = null;
      synchronized (Channels.this) {
        everywhere.remove(this);
      }
      scope.close();
    }

    @Override
    public boolean isActive() {
      synchronized (Channels.this) {
        return listener != null && !closed;
      }
    }
  }
}
