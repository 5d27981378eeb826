package dev.belfry.events;

import dev.belfry.support.Require;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * How a listener is called. Immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * orders.on(ListenOptions.defaults().order(-1)).placed(audit::record);
 * orders.on(ListenOptions.defaults().executor(pool).replay()).placed(index::add);
 * }</pre>
 */
public final class ListenOptions {
  private static final ListenOptions DEFAULTS = new ListenOptions(0, null, false, null, false);

  final int order;
  final @Nullable Executor executor;
  final boolean replay;
  final boolean afterCommit;
  final @Nullable String name;

  private ListenOptions(
      int order,
      @Nullable Executor executor,
      boolean replay,
      @Nullable String name,
      boolean afterCommit) {
    this.afterCommit = afterCommit;
    this.name = name;
    this.order = order;
    this.executor = executor;
    this.replay = replay;
  }

  /** Returns the options of a listener that is given none. */
  public static ListenOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the listener's place among the others: the lowest runs first, and the default is 0. */
  public ListenOptions order(int order) {
    return new ListenOptions(order, executor, replay, name, afterCommit);
  }

  /**
   * Runs the listener on an executor, one event at a time and in order, even on a pool. Its
   * failures go to the error listeners, or else to the log. Only an emit that returns a future
   * waits for it and takes its answer.
   */
  public ListenOptions executor(Executor executor) {
    return new ListenOptions(
        order, Require.present(executor, "executor"), replay, name, afterCommit);
  }

  /**
   * Gives the listener the events that the bus has kept, and then live ones, with no gap and no
   * duplicate. Unless it has an executor, it has heard the kept ones when subscribing returns. It
   * gets no event that was stopped before its turn, and a {@code once} gets a sticky event's
   * current value.
   */
  public ListenOptions replay() {
    return new ListenOptions(order, executor, true, name, afterCommit);
  }

  /**
   * Gives the listener a name that stays the same across restarts and instances. When an outbox
   * delivers an event again because another listener failed, a named listener that has finished is
   * not called again. Under a new name it is.
   *
   * @throws IllegalArgumentException if the name is blank
   */
  public ListenOptions name(String name) {
    return new ListenOptions(
        order, executor, replay, Require.text(name, "listener's name"), afterCommit);
  }

  /**
   * Has the listener hear an event that is emitted in a transaction only once that has committed,
   * and never if it rolls back. The event is then queued, and an answer is ignored. Any other event
   * is heard as usual. The bus needs a {@link TransactionHook}, or it refuses the listener.
   */
  public ListenOptions afterCommit() {
    return new ListenOptions(order, executor, replay, name, true);
  }
}
