package dev.belfry.spring;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The transactions that a thread is inside, of the managers that are beans. */
final class ThreadTransactions implements TransactionExecutionListener {
  private static final ThreadLocal<Deque<Frame>> FRAMES =
      ThreadLocal.withInitial(() -> new ArrayDeque<>(2));
  private static final ThreadLocal<@Nullable Runnable> BEFORE_THE_NEXT = new ThreadLocal<>();

  /** It is among the first callbacks, so that the others find the phase noted. */
  private static final class Frame implements TransactionSynchronization, PriorityOrdered {
    final TransactionExecution transaction;
    boolean suspended;
    boolean inAfterCommit;

    Frame(TransactionExecution transaction) {
      this.transaction = transaction;
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
      suspended = true;
    }

    @Override
    public void resume() {
      suspended = false;
    }

    @Override
    public void afterCommit() {
      inAfterCommit = true;
    }

    @Override
    public void afterCompletion(int status) {
      inAfterCommit = false;
    }
  }

  /**
   * Tells whether this is an {@code afterCommit()} callback, in which all looks as it did before.
   */
  static boolean isInAfterCommit() {
    Frame innermost = frames().peek();
    return innermost != null && innermost.inAfterCommit && !innermost.suspended;
  }

  /** Has this thread wait when it is next about to take its first connection. */
  static void beforeTheNext(Runnable wait) {
    BEFORE_THE_NEXT.set(wait);
  }

  private static Deque<Frame> frames() {
    Deque<Frame> frames = FRAMES.get();
    frames.removeIf(frame -> frame.transaction.isCompleted());
    return frames;
  }

  @Override
  public void beforeBegin(TransactionExecution transaction) {
    Runnable wait = BEFORE_THE_NEXT.get();
    if (wait != null && frames().isEmpty()) {
      BEFORE_THE_NEXT.remove();
      wait.run();
    }
  }

  @Override
  public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
    if (failure == null
        && transaction.isNewTransaction()
        && TransactionSynchronizationManager.isSynchronizationActive()) {
      Frame frame = new Frame(transaction);
      frames().push(frame);
      TransactionSynchronizationManager.registerSynchronization(frame);
    }
  }

  @Override
  public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
    frames().removeIf(frame -> frame.transaction.equals(transaction));
  }

  @Override
  public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
    afterCommit(transaction, failure);
  }
}
