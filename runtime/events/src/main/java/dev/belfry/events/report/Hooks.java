package dev.belfry.events.report;

import dev.belfry.events.Subscription;
import dev.belfry.support.Log;
import dev.belfry.support.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The listeners to one kind of news about the bus itself. Their own failures go to the log. */
public final class Hooks<T> {
  private final String name;
  private final ThreadLocal<Boolean> announcing = new ThreadLocal<>();

  /** Replaced, never changed. */
  private volatile List<Hook> hooks = List.of();

  Hooks(String name) {
    this.name = name;
  }

  public synchronized Subscription add(Consumer<? super T> listener) {
    Hook hook = new Hook(Require.present(listener, "listener"));
    List<Hook> changed = new ArrayList<>(hooks);
    changed.add(hook);
    hooks = changed;
    return hook;
  }

  private synchronized void remove(Hook hook) {
    List<Hook> changed = new ArrayList<>(hooks);
    changed.remove(hook);
    hooks = changed;
  }

  public boolean isEmpty() {
    return hooks.isEmpty();
  }

  public boolean isAnnouncing() {
    return !hooks.isEmpty() && announcing.get() != null;
  }

  /** Calls the listeners, and tells whether any took the news without failing. */
  public boolean announce(T news) {
    boolean heard = false;
    for (Hook hook : hooks) {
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
    if (hooks.isEmpty() || isAnnouncing()) {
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
