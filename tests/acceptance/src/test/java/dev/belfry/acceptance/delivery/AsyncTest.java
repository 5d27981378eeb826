package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.events.ContextHook;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Results;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;

class AsyncTest {
  @RegisterExtension final Log log = new Log();
  private final ManualExecutor executor = new ManualExecutor();
  private final JobEventsEmitter jobs =
      JobEventsEmitter.of(Bus.builder().executor(executor).build());
  private final List<Object> heard = new CopyOnWriteArrayList<>();
  private final RuntimeException failure = new IllegalStateException("broken");

  private String fail() {
    throw failure;
  }

  @Test
  void eventsWaitForTheNextTickAndKeepTheirOrder() {
    jobs.on().ran(heard::add);
    jobs.on().status(heard::add);

    CompletableFuture<Void> first = jobs.emitAsync().ran(1);
    jobs.emitAsync().status("two");
    jobs.bus().emitAsync("job.ran", 3);
    assertThat(heard).isEmpty();
    assertThat(first).isNotDone();
    executor.runAll();

    assertThat(heard).containsExactly(1, "two", 3);
    assertThat(first).isCompletedWithValue(null);
  }

  @Test
  void futureWaitsForListenersOnExecutorsAndKeepsListenerOrder() {
    ManualExecutor slow = new ManualExecutor();
    jobs.on(ListenOptions.defaults().executor(slow)).ask(() -> "slow");
    jobs.on().ask(() -> "quick");

    CompletableFuture<Results<String>> answers = jobs.emitAsync().ask();
    executor.runAll();
    assertThat(answers).isNotDone();
    slow.runAll();

    assertThat(answers.join()).containsExactly("slow", "quick");
    assertThat(jobs.collect().ask()).containsExactly("quick");
  }

  @Test
  void firstFailureFailsTheFutureAndIsLoggedWhileTheOthersRun() {
    jobs.on().ask(this::fail);
    jobs.on().ask(() -> heard.add("other") ? "answer" : null);

    CompletableFuture<Results<String>> answers = jobs.emitAsync().ask();
    executor.runAll();

    assertThatThrownBy(answers::join).cause().isSameAs(failure);
    assertThat(heard).containsExactly("other");
    assertThat(log.thrown()).containsExactly(failure);
  }

  @Test
  void errorFailsItsFutureAndTheQueueGoesOn() {
    Error error = new AssertionError();
    jobs.once()
        .ran(
            number -> {
              throw error;
            });

    CompletableFuture<Void> first = jobs.emitAsync().ran(1);
    CompletableFuture<Void> second = jobs.emitAsync().ran(2);
    executor.runAll();

    assertThatThrownBy(first::join).cause().isSameAs(error);
    assertThat(second).isCompleted();
    assertThat(log.thrown()).containsExactly(error);
  }

  @Test
  void errorListenerThatQueuesTheFailingEventDoesNotLoop() {
    jobs.on().ran(number -> fail());
    jobs.bus()
        .onError(
            report -> {
              heard.add(report.cause());
              jobs.emitAsync().ran(2);
            });

    jobs.emitAsync().ran(1);
    executor.runAll();

    assertThat(heard).containsExactly(failure);
    assertThat(log.thrown()).containsExactly(failure);
  }

  @Test
  void asynchronousBusQueuesOnlyVoidEmits() {
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().asynchronous().executor(executor).build());
    jobs.on().ran(heard::add);
    jobs.on().ask(() -> "now");

    jobs.emit().ran(1);
    jobs.collect().ran(2);
    assertThat(jobs.emit().ask()).isEqualTo("now");
    executor.runAll();

    assertThat(heard).containsExactly(2, 1);
  }

  @Test
  void listenerOnAPoolHearsOneEventAtATimeInOrder() {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    AtomicInteger inside = new AtomicInteger();
    List<Integer> numbers = new ArrayList<>();
    jobs.on(ListenOptions.defaults().executor(pool))
        .ran(
            number -> {
              numbers.add(inside.incrementAndGet() == 1 ? number : -1);
              inside.decrementAndGet();
            });

    IntStream.range(0, 50_000).forEach(jobs.emit()::ran);

    assertThat(jobs.bus().close(Duration.ofSeconds(30))).isEmpty();
    assertThat(numbers).isEqualTo(IntStream.range(0, 50_000).boxed().toList());
    assertThat(pool.shutdownNow()).isEmpty();
  }

  @Test
  void failureOnAnExecutorReachesTheErrorListenersAndNotTheEmitter() {
    JobEventsEmitter.RanListener listener = number -> fail();
    jobs.on(ListenOptions.defaults().executor(Runnable::run)).ran(listener);
    jobs.bus().onError(heard::add);

    jobs.emit().ran(1);

    assertThat(heard).containsExactly(new ListenerFailure("job.ran", listener, failure));
  }

  @Test
  void listenerClosedWhileItsEventsWaitIsNotCalled() {
    Subscription subscription =
        jobs.on(ListenOptions.defaults().executor(executor)).ran(heard::add);
    jobs.once(ListenOptions.defaults().executor(executor))
        .ran(number -> heard.add("once " + number));
    jobs.emit().ran(1);
    jobs.emit().ran(2);

    subscription.close();
    executor.runAll();

    assertThat(heard).containsExactly("once 1");
  }

  @Test
  void stagesRunInParallelByDefault() {
    CompletableFuture<String> slow = new CompletableFuture<>();
    jobs.on().parallel(() -> slow);
    jobs.on()
        .parallel(() -> CompletableFuture.completedStage(heard.add("called") ? "quick" : null));

    CompletableFuture<Results<String>> all = jobs.collect().parallel();
    CompletableFuture<String> first = jobs.emit().parallel().toCompletableFuture();
    assertThat(heard).hasSize(2);
    assertThat(all).isNotDone();
    slow.complete("slow");

    assertThat(all.join()).containsExactly("slow", "quick");
    assertThat(first).isCompletedWithValue("slow");
    assertThat(jobs.emit().maybe().toCompletableFuture()).isCompletedWithValue(Optional.empty());
  }

  @Test
  void sequentialListenerWaitsForTheOneBeforeAndAFailureEndsTheRun() {
    List<CompletableFuture<String>> stages = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      jobs.on()
          .inTurn(
              () -> {
                stages.add(new CompletableFuture<>());
                return stages.get(stages.size() - 1);
              });
    }

    CompletableFuture<Results<String>> all = jobs.collect().inTurn();
    assertThat(stages).hasSize(1);
    stages.get(0).complete("one");
    assertThat(stages).hasSize(2);
    stages.get(1).completeExceptionally(failure);

    assertThat(stages).hasSize(2);
    assertThatThrownBy(all::join).cause().isSameAs(failure);
  }

  @Test
  void contextIsCapturedAtTheEmitAndRestoredAroundEachListener() {
    JobEventsEmitter jobs =
        JobEventsEmitter.of(
            Bus.builder()
                .executor(executor)
                .context(
                    ContextHook.of(
                        MDC::getCopyOfContextMap,
                        map -> MDC.setContextMap(map == null ? Map.of() : map)))
                .build());
    JobEventsEmitter.RanListener listener =
        number -> {
          heard.add(MDC.get("trace"));
          MDC.put("trace", "changed by a listener");
        };
    jobs.on().ran(listener);
    jobs.on(ListenOptions.defaults().executor(executor)).ran(listener);

    MDC.put("trace", "emit");
    jobs.emitAsync().ran(1);
    MDC.clear();
    Waiting.onNewThread(
            () -> {
              MDC.put("trace", "worker");
              executor.runAll();
              heard.add(MDC.get("trace"));
            })
        .join();

    assertThat(heard).containsExactly("emit", "emit", "worker");
  }

  @Test
  void nextCompletesOnceAndLeavesNoListener() {
    CompletableFuture<JobEventsPayload.Ran> next = jobs.next(JobEventsPayload.Ran.class);
    jobs.next(JobEventsPayload.Status.class).cancel(false);
    jobs.emit().ran(1);
    jobs.emit().ran(2);

    assertThat(next).isCompletedWithValue(new JobEventsPayload.Ran(1));
    assertThat(jobs.listenerCount("**")).isZero();

    CompletableFuture<JobEventsPayload> never = jobs.next(JobEventsPayload.class);
    jobs.bus().close();
    assertThat(never).isCancelled();
  }

  @Test
  void nextWithAPredicateWaitsForAPayloadThatPassesOrFailsWithIt() {
    CompletableFuture<JobEventsPayload.Ran> even =
        jobs.next(JobEventsPayload.Ran.class, ran -> ran.number() % 2 == 0);
    CompletableFuture<JobEventsPayload.Ran> broken =
        jobs.next(JobEventsPayload.Ran.class, ran -> fail().isEmpty());
    IntStream.of(1, 2, 4).forEach(jobs.emit()::ran);

    assertThat(even).isCompletedWithValue(new JobEventsPayload.Ran(2));
    assertThatThrownBy(broken::join).cause().isSameAs(failure);
    assertThat(jobs.listenerCount("**")).isZero();
  }

  @Test
  void queuedSequentialEventIsNotOvertakenAndIsLeftAtClose() {
    CompletableFuture<String> slow = new CompletableFuture<>();
    jobs.once().inTurn(() -> slow);
    jobs.on().inTurn(() -> heard.add("in turn") ? new CompletableFuture<>() : null);
    jobs.on().ran(heard::add);
    jobs.emitAsync().inTurn();
    jobs.emitAsync().ran(1);

    executor.runAll();
    assertThat(heard).isEmpty();
    slow.complete("done");
    executor.runAll();

    assertThat(heard).containsExactly("in turn");
    assertThat(jobs.bus().close(Duration.ZERO))
        .extracting(Event::name)
        .containsExactly("job.inTurn", "job.ran");
  }

  @Test
  void hooksDoNotLoopThroughAChainOfQueuedEvents() {
    jobs.on().status(status -> jobs.emit().ask());
    jobs.on().ask(this::fail);
    jobs.bus().onError(report -> jobs.emitAsync().status(String.valueOf(heard.add("error"))));
    jobs.bus().onUnheard(event -> jobs.emitAsync().carried(heard.add("unheard")));

    assertThatThrownBy(jobs.emit()::ask).isSameAs(failure);
    jobs.emit().ran(1);
    executor.runAll();

    assertThat(heard).containsExactly("error", "unheard");
  }

  @Test
  void contextIsCapturedBeforeAnyListenerRuns() {
    ThreadLocal<String> trace = ThreadLocal.withInitial(() -> "emit");
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().context(ContextHook.of(trace::get, trace::set)).build());
    jobs.on().ran(number -> trace.set("spoilt"));
    jobs.on(ListenOptions.defaults().executor(executor)).ran(number -> heard.add(trace.get()));

    jobs.emit().ran(1);
    executor.runAll();

    assertThat(heard).containsExactly("emit");
  }
}
