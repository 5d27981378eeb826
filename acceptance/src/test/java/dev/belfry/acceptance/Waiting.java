package dev.belfry.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Waits for what must happen. The time limit only turns a hang into a failure. */
public final class Waiting {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private Waiting() {}

  public static void until(BooleanSupplier condition) {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
      LockSupport.parkNanos(1_000_000);
    }
  }

  public static void await(CountDownLatch latch) {
    until(() -> latch.getCount() == 0);
  }

  public static void untilCollected(WeakReference<?> reference) {
    until(
        () -> {
          System.gc();
          return reference.refersTo(null);
        });
  }

  /** Runs a task on several threads at once, and throws what any of them threw. */
  public static void together(int threads, IntConsumer task) {
    java.util.concurrent.Phaser start = new java.util.concurrent.Phaser(threads);
    CompletableFuture.allOf(
            IntStream.range(0, threads)
                .mapToObj(
                    index ->
                        onNewThread(
                            () -> {
                              start.arriveAndAwaitAdvance();
                              task.accept(index);
                            }))
                .toArray(CompletableFuture<?>[]::new))
        .join();
  }

  public static CompletableFuture<Void> onNewThread(Runnable task) {
    return CompletableFuture.runAsync(task, job -> new Thread(job).start());
  }
}
