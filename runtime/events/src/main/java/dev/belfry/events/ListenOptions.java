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
  private static final ListenOptions DEFAULTS =
      new ListenOptions(0, null, false, null, false, false, 1);

  final int order;
  final @Nullable Executor executor;
  final boolean replay;
  final boolean afterCommit;
  final @Nullable String name;
  final boolean asynchronous;
  final int concurrency;

  private ListenOptions(
      int order,
      @Nullable Executor executor,
      boolean replay,
      @Nullable String name,
      boolean afterCommit,
      boolean asynchronous,
      int concurrency) {
    this.asynchronous = asynchronous;
    this.concurrency = concurrency;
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
    return new ListenOptions(order, executor, replay, name, afterCommit, asynchronous, concurrency);
  }

  /**
   * Runs the listener on an executor, one event at a time and in order, even on a pool, unless it
   * has a {@link #concurrency}. Its failures go to the error listeners, or else to the log. Only an
   * emit that returns a future waits for it and takes its answer.
   */
  public ListenOptions executor(Executor executor) {
    return new ListenOptions(
        order,
        Require.present(executor, "executor"),
        replay,
        name,
        afterCommit,
        asynchronous,
        concurrency);
  }

  /**
   * Runs the listener on another thread, as {@link #executor} does. That is one of the bus's own,
   * or of the {@linkplain Bus.Builder#executor executor} that the bus was given.
   */
  public ListenOptions asynchronous() {
    return new ListenOptions(order, executor, replay, name, afterCommit, true, concurrency);
  }

  /**
   * Lets a listener on another thread hear this many events at once. Those with the same key are
   * still heard one at a time and in order, and those with no key in any order. Without an {@link
   * #executor} or {@link #asynchronous}, subscribing is refused.
   *
   * <pre>{@code
   * orders.on(ListenOptions.defaults().executor(pool).concurrency(16)).placed(shipping::book);
   * }</pre>
   *
   * @throws IllegalArgumentException if the number is less than 1
   */
  public ListenOptions concurrency(int events) {
    return new ListenOptions(
        order,
        executor,
        replay,
        name,
        afterCommit,
        asynchronous,
        Require.positive(events, "concurrency"));
  }

  /**
   * Gives the listener the events that the bus has kept, and then live ones, with no gap and no
   * duplicate. Unless it has an executor, it has heard the kept ones when subscribing returns. It
   * gets no event that was stopped before its turn, and a {@code once} gets a sticky event's
   * current value.
   */
  public ListenOptions replay() {
    return new ListenOptions(order, executor, true, name, afterCommit, asynchronous, concurrency);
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
        order,
        executor,
        replay,
        Require.text(name, "listener's name"),
        afterCommit,
        asynchronous,
        concurrency);
  }

  /**
   * Has the listener hear an event that is emitted in a transaction only once that has committed,
   * and never if it rolls back. That holds for a {@link #replay} too. The event is then queued, and
   * an answer is ignored. Any other event is heard as usual. The bus needs a {@link
   * TransactionHook}, or it refuses the listener.
   */
  public ListenOptions afterCommit() {
    return new ListenOptions(order, executor, replay, name, true, asynchronous, concurrency);
  }
}
