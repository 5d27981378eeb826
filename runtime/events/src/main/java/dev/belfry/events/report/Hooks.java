package dev.belfry.events.report;

import dev.belfry.events.Subscription;
import dev.belfry.support.Log;
import dev.belfry.support.Require;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The listeners to one kind of news about the bus itself. Their own failures go to the log. */
public final class Hooks<T> {
  private final String name;
  private final ThreadLocal<Boolean> announcing = new ThreadLocal<>();

  /** Guarded by this. */
  private final Set<Hook> hooks = new LinkedHashSet<>();

  /** A copy to announce to, or null since a change. */
  private volatile @Nullable List<Hook> copy = List.of();

  private volatile boolean empty = true;

  Hooks(String name) {
    this.name = name;
  }

  public synchronized Subscription add(Consumer<? super T> listener) {
    Hook hook = new Hook(Require.present(listener, "listener"));
    hooks.add(hook);
    changed();
    return hook;
  }

  private synchronized void remove(Hook hook) {
    hooks.remove(hook);
    changed();
  }

  private void changed() {
    copy = null;
    empty = hooks.isEmpty();
  }

  private synchronized List<Hook> makeCopy() {
    List<Hook> made = List.copyOf(hooks);
    copy = made;
    return made;
  }

  public boolean isEmpty() {
    return empty;
  }

  public boolean isAnnouncing() {
    return !empty && announcing.get() != null;
  }

  /** Calls the listeners, and tells whether any took the news without failing. */
  public boolean announce(T news) {
    boolean heard = false;
    List<Hook> known = copy;
    for (Hook hook : known != null ? known : makeCopy()) {
      Consumer<? super T> listener = hook.listener;
      if (listener != null) {
        try {
          listener.accept(news);
          heard = true;
        } catch (Throwable e) {
          Log.EVENTS.error("An " + name + " listener failed.", e);
        }
      }
    }
    return heard;
  }

  /** Like {@link #announce}, but not for news that these listeners caused, which would loop. */
  public boolean announceUnlessNested(T news) {
    if (empty || isAnnouncing()) {
      return false;
    }
    announcing.set(true);
    try {
      return announce(news);
    } finally {
      announcing.remove();
    }
  }

  /** Runs work that these listeners set off as if they were still being called. */
  public void within(Runnable work) {
    boolean outermost = announcing.get() == null;
    announcing.set(true);
    try {
      work.run();
    } finally {
      if (outermost) {
        announcing.remove();
      }
    }
  }

  private final class Hook implements Subscription {
    private volatile @Nullable Consumer<? super T> listener;

    Hook(Consumer<? super T> listener) {
      this.listener = listener;
    }

    @Override
    public void close() {
      listener = null;
      remove(this);
    }

    @Override
    public boolean isActive() {
      return listener != null;
    }
  }
}
