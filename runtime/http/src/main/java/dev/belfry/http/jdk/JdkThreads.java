package dev.belfry.http.jdk;

import dev.belfry.http.resource.ResourceThreads;
import dev.belfry.support.Daemons;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The executor of the JDK's client. Changing threads doubles the time of a small call, so the
 * client's selector does the work itself while that can neither block nor run a user's code.
 */
final class JdkThreads implements Executor {
  /**
   * With more calls than this under way, one thread would be the bottleneck. On two cores the
   * callers keep the other busy, so no further thread could help.
   */
  private static final int MOST_ON_THE_SELECTOR =
      Runtime.getRuntime().availableProcessors() <= 2 ? 256 : 4;

  /** A handshake's tasks call trust and key managers. */
  private static final ClassValue<Boolean> IS_HANDSHAKE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> task) {
          return task.getName().contains(".SSL");
        }
      };

  private final ExecutorService pool =
      Executors.newCachedThreadPool(Daemons.named("belfry-http-jdk"));

  /** A task does not say whose it is, so one call that needs the pool sends all there. */
  private final AtomicInteger load = new AtomicInteger();

  private final Semaphore blocked = new Semaphore(256);

  /** Runs work on a thread of its own. Returns null if too many threads do so already. */
  <T> @Nullable CompletableFuture<T> tryToBlock(Callable<T> work) {
    if (!blocked.tryAcquire()) {
      return null;
    }
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return work.call();
          } catch (Exception e) {
            throw new CompletionException(e);
          } finally {
            blocked.release();
          }
        },
        pool);
  }

  /** Passes a result on from another thread, since what follows may wait for the client's. */
  <T extends @Nullable Object> CompletableFuture<T> aside(CompletableFuture<T> result) {
    return result.whenCompleteAsync((value, failure) -> {}, pool);
  }

  /** Counts a call as under way, and returns what to pass to {@link #leave}. */
  int enter(boolean needsThePool) {
    int weight = needsThePool ? MOST_ON_THE_SELECTOR + 1 : 1;
    load.addAndGet(weight);
    return weight;
  }

  void leave(int weight) {
    load.addAndGet(-weight);
  }

  boolean isClosed() {
    return pool.isShutdown();
  }

  void close() {
    ResourceThreads.end(pool);
  }

  @Override
  public void execute(Runnable task) {
    int now = load.get();
    if (now > 0 && now <= MOST_ON_THE_SELECTOR && !IS_HANDSHAKE.get(task.getClass())) {
      task.run();
    } else {
      pool.execute(task);
    }
  }
}
