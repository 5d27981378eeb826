package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A listener that stands at a gate, so that events are certain to be queued behind it. */
abstract class WithGate {
  static final Duration LONG = Duration.ofSeconds(60);

  @RegisterExtension final Log log = new Log();
  final List<Object> heard = new CopyOnWriteArrayList<>();
  final List<Throwable> reported = new CopyOnWriteArrayList<>();
  final ExecutorService pool = Executors.newSingleThreadExecutor();
  final ListenOptions onPool = ListenOptions.defaults().executor(pool);
  final CountDownLatch atGate = new CountDownLatch(1);
  private final Semaphore gate = new Semaphore(0);
  private final List<Bus> buses = new CopyOnWriteArrayList<>();

  @AfterEach
  void endEverything() {
    openGate();
    buses.forEach(bus -> bus.close(Duration.ZERO));
    pool.shutdownNow();
  }

  TaskEventsEmitter tasks(Bus.Builder settings) {
    Bus bus = settings.build();
    buses.add(bus);
    bus.onError(failure -> reported.add(failure.cause()));
    return TaskEventsEmitter.of(bus);
  }

  void gated(int number) {
    heard.add(number);
    passGate();
  }

  void passGate() {
    atGate.countDown();
    gate.acquireUninterruptibly();
    gate.release();
  }

  void openGate() {
    gate.release();
  }

  /** Runs a close on another thread, and opens the gate once that waits, or has failed to. */
  void whileItWaits(Runnable close) {
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    CompletableFuture<Void> closed =
        Waiting.onNewThread(
            () -> {
              thread.complete(Thread.currentThread());
              close.run();
            });
    Waiting.until(() -> closed.isDone() || thread.join().getState() == Thread.State.TIMED_WAITING);
    openGate();
    closed.join();
  }

  static List<CompletableFuture<Void>> queue(TaskEventsEmitter tasks, int count) {
    return IntStream.range(0, count).mapToObj(tasks.emitAsync()::done).toList();
  }

  static List<Integer> numbers(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  /** Asserts that these events, and no others, were counted, reported and failed. */
  void assertDropped(Bus bus, List<? extends CompletableFuture<?>> futures) {
    assertThat(futures).isNotEmpty();
    futures.forEach(
        future ->
            assertThat(future)
                .failsWithin(LONG)
                .withThrowableThat()
                .withCauseInstanceOf(EventDroppedException.class));
    Waiting.until(() -> reported.size() >= futures.size());
    assertThat(bus.droppedCount()).isEqualTo(futures.size());
    assertThat(reported).hasSize(futures.size()).hasOnlyElementsOfType(EventDroppedException.class);
  }

  void assertNothingDropped(Bus bus) {
    assertThat(bus.droppedCount()).isZero();
    assertThat(reported).isEmpty();
  }
}
