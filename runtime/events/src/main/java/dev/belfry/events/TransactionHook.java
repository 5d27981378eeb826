package dev.belfry.events;

/**
 * Tells a bus of the emitting thread's transaction, for the listeners that wait {@linkplain
 * ListenOptions#afterCommit for its commit}. The Spring Boot starter has one.
 *
 * <pre>{@code
 * Bus.builder().transactions(action -> current.get() != null && current.get().onCommit.add(action))
 * }</pre>
 *
 * <p>For integrations to implement.
 */
@FunctionalInterface
public interface TransactionHook {
  /**
   * Has an action run once this thread's transaction has committed, and never if it does not. If
   * that is over but still bound to the thread, it runs the action at once.
   *
   * @return false if the thread is in no transaction; then the action is not run
   */
  boolean afterCommit(Runnable action);

  /** Tells whether this thread's transaction has committed, and only runs its last callbacks. */
  default boolean isOver() {
    return false;
  }

  /**
   * Has this thread wait before its next transaction takes a connection. The bus asks for that
   * while its queue is full. By default the wait is left out, and emits are then refused sooner.
   */
  default void beforeTheNext(Runnable wait) {}
}
