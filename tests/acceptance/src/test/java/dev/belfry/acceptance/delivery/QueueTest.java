package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class QueueTest {
  @RegisterExtension final Log log = new Log();
  private final ManualExecutor executor = new ManualExecutor();
  private final List<Object> heard = new CopyOnWriteArrayList<>();

  private JobEventsEmitter jobs(Bus.Builder bus) {
    JobEventsEmitter jobs = JobEventsEmitter.of(bus.build());
    jobs.on().ran(heard::add);
    return jobs;
  }

  @Test
  void failRefusesTheEventThatDoesNotFit() {
    JobEventsEmitter jobs = jobs(Bus.builder().executor(executor).queue(2, Overflow.FAIL));
    jobs.emitAsync().ran(1);
    jobs.emitAsync().ran(2);

    assertThatExceptionOfType(EventDroppedException.class)
        .isThrownBy(() -> jobs.emitAsync().ran(3))
        .withMessageContaining("full");
    executor.runAll();

    assertThat(heard).containsExactly(1, 2);
    assertThat(jobs.bus().droppedCount()).isEqualTo(1);
  }

  @Test
  void dropOldestCountsReportsAndFailsWhatItDrops() {
    JobEventsEmitter jobs = jobs(Bus.builder().executor(executor).queue(2, Overflow.DROP_OLDEST));

    List<CompletableFuture<Void>> futures =
        IntStream.range(0, 4).mapToObj(jobs.emitAsync()::ran).toList();
    executor.runAll();

    assertThat(heard).containsExactly(2, 3);
    assertThat(futures)
        .extracting(CompletableFuture::isCompletedExceptionally)
        .containsExactly(true, true, false, false);
    assertThat(jobs.bus().droppedCount()).isEqualTo(2);
    assertThat(log.thrown()).hasSize(2).hasOnlyElementsOfType(EventDroppedException.class);
  }

  @Test
  void blockWaitsForRoomAndGivesUpWhenInterrupted() throws InterruptedException {
    JobEventsEmitter jobs = jobs(Bus.builder().queue(1, Overflow.BLOCK));
    CountDownLatch release = new CountDownLatch(1);
    jobs.on().ran(number -> Waiting.await(release));
    jobs.emitAsync().ran(1);
    jobs.emitAsync().ran(2);

    Thread.currentThread().interrupt();
    assertThatExceptionOfType(EventDroppedException.class)
        .isThrownBy(() -> jobs.emitAsync().ran(-1));
    assertThat(Thread.interrupted()).isTrue();

    Thread blocked = new Thread(() -> jobs.emitAsync().ran(3));
    blocked.start();
    Waiting.until(() -> blocked.getState() == Thread.State.TIMED_WAITING);
    release.countDown();
    blocked.join();
    jobs.bus().close();

    assertThat(heard).containsExactly(1, 2, 3);
  }

  @Test
  void listenerThatFillsItsOwnQueueGetsAnError() {
    JobEventsEmitter jobs = jobs(Bus.builder().queue(2, Overflow.BLOCK));
    jobs.on().status(status -> IntStream.range(0, 3).forEach(jobs.emitAsync()::ran));

    assertThatThrownBy(jobs.emitAsync().status("go")::join)
        .cause()
        .isInstanceOf(EventDroppedException.class)
        .hasMessageContaining("only this thread");
    jobs.bus().close();
    assertThat(heard).containsExactly(0, 1);
  }

  @Test
  void twoQueuesThatWaitForEachOtherGetAnError() {
    JobEventsEmitter first = jobs(Bus.builder().queue(1, Overflow.BLOCK));
    JobEventsEmitter second = jobs(Bus.builder().queue(1, Overflow.BLOCK));
    CountDownLatch bothRunning = new CountDownLatch(2);
    Map.of(first, second, second, first)
        .forEach(
            (own, other) ->
                own.on()
                    .status(
                        status -> {
                          bothRunning.countDown();
                          Waiting.await(bothRunning);
                          IntStream.range(0, 2).forEach(other.emitAsync()::ran);
                        }));

    assertThatThrownBy(
            CompletableFuture.allOf(first.emitAsync().status("a"), second.emitAsync().status("b"))
                ::join)
        .hasCauseInstanceOf(EventDroppedException.class);
  }

  @Test
  @Tag("slow")
  void threadThatItsExecutorNeedsGetsAnErrorInTheEnd() {
    JobEventsEmitter jobs = jobs(Bus.builder().executor(executor).queue(1, Overflow.BLOCK));
    jobs.emitAsync().ran(1);
    assertThatThrownBy(() -> jobs.emitAsync().ran(2)).hasMessageContaining("has not run it");
  }

  @Test
  void busAndListenerCanShareOneThread() {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().executor(thread).queue(4, Overflow.BLOCK).build());
    jobs.on(ListenOptions.defaults().executor(thread)).ran(heard::add);
    jobs.on().sent((sender, first) -> IntStream.range(first, first + 10).forEach(jobs.emit()::ran));

    IntStream.range(0, 50).forEach(n -> jobs.emitAsync().sent(0, n * 10));
    jobs.bus().close();
    thread.shutdown();

    assertThat(heard).isEqualTo(IntStream.range(0, 500).boxed().toList());
  }

  @Test
  void directExecutorDoesNotDeepenTheStack() {
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().executor(Runnable::run).queue(1, Overflow.FAIL).build());
    AtomicInteger last = new AtomicInteger();
    jobs.on()
        .ran(
            number -> {
              if (last.incrementAndGet() < 100_000) {
                jobs.emitAsync().ran(number);
              }
            });

    jobs.emitAsync().ran(0);

    assertThat(last).hasValue(100_000);
  }

  @Test
  void rejectedWorkIsReportedAndTheQueueRecovers() {
    AtomicBoolean refusing = new AtomicBoolean(true);
    JobEventsEmitter jobs =
        jobs(
            Bus.builder()
                .executor(
                    task -> {
                      if (refusing.getAndSet(false)) {
                        throw new RejectedExecutionException("busy");
                      }
                      task.run();
                    }));

    assertThatThrownBy(jobs.emitAsync().ran(1)::join).hasRootCauseMessage("busy");
    jobs.emitAsync().ran(2).join();

    assertThat(heard).containsExactly(2);
    assertThat(log.thrown()).singleElement().isInstanceOf(EventDroppedException.class);
  }

  @Test
  void closeDrainsFollowUpEventsTooAndEndsItsThreads() {
    JobEventsEmitter jobs = jobs(Bus.builder().name("draining"));
    jobs.on()
        .status(
            status -> {
              // Only once closing has begun does an outsider's emit fail.
              Waiting.until(
                  () ->
                      Waiting.onNewThread(() -> jobs.emit().ask())
                          .handle((value, failure) -> failure != null)
                          .join());
              jobs.emitAsync().ran(1);
            });
    assertThat(threadsOf("draining")).isEmpty();
    jobs.emitAsync().status("go");
    assertThat(threadsOf("draining")).isNotEmpty().allMatch(Thread::isDaemon);

    assertThat(jobs.bus().close(Duration.ofSeconds(30))).isEmpty();

    assertThat(heard).containsExactly(1);
    assertThat(threadsOf("draining")).isEmpty();
    assertThatIllegalStateException().isThrownBy(() -> jobs.emitAsync().ran(2));
  }

  private static List<Thread> threadsOf(String bus) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("belfry-" + bus))
        .toList();
  }

  @Test
  void closeSaysWhatWasLeftAtItsTimeLimit() {
    JobEventsEmitter jobs = jobs(Bus.builder().executor(executor));
    CompletableFuture<Void> future = jobs.emitAsync().ran(1);
    jobs.emitAsync().ran(2);

    assertThat(jobs.bus().close(Duration.ZERO))
        .extracting(Event::toString)
        .containsExactly("job.ran[1]", "job.ran[2]");

    assertThatThrownBy(future::join).hasCauseInstanceOf(EventDroppedException.class);
    assertThat(log.messages())
        .contains("Bus 'default' was closed with events undelivered: {job.ran=2}.");
  }

  @Test
  void closeLeavesAUsersExecutorRunning() {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    JobEventsEmitter jobs = jobs(Bus.builder().executor(pool));
    jobs.on().ran(number -> jobs.bus().close());

    jobs.emitAsync().ran(1).join();

    assertThat(pool.isShutdown()).isFalse();
    pool.shutdown();
  }

  @Test
  void emitterThatWasBlockedAtTheCloseIsToldOfItsLoss() {
    JobEventsEmitter jobs = jobs(Bus.builder().queue(1, Overflow.BLOCK));
    CountDownLatch stuck = new CountDownLatch(1);
    jobs.on().ran(number -> Waiting.await(stuck));
    jobs.emitAsync().ran(1);
    jobs.emitAsync().ran(2);
    AtomicReference<Thread> thread = new AtomicReference<>();
    CompletableFuture<Void> blocked =
        Waiting.onNewThread(
            () -> {
              thread.set(Thread.currentThread());
              jobs.emitAsync().ran(3).join();
            });
    Waiting.until(
        () -> thread.get() != null && thread.get().getState() == Thread.State.TIMED_WAITING);

    jobs.bus().close(Duration.ZERO);

    assertThatThrownBy(blocked::join).hasCauseInstanceOf(EventDroppedException.class);
    stuck.countDown();
  }

  @Test
  void executorThatDiscardsWorkIsAskedAgain() {
    AtomicBoolean discarding = new AtomicBoolean(true);
    JobEventsEmitter jobs =
        jobs(
            Bus.builder()
                .queue(1, Overflow.BLOCK)
                .executor(
                    task -> {
                      if (!discarding.getAndSet(false)) {
                        task.run();
                      }
                    }));

    jobs.emitAsync().ran(1);
    jobs.emitAsync().ran(2);

    assertThat(heard).containsExactly(1, 2);
  }
}
