package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualClock;
import dev.belfry.testing.ManualExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
  private final ManualClock clock = new ManualClock();
  private final List<Object> heard = new ArrayList<>();
  private final ListenOptions replay = ListenOptions.defaults().replay();

  @Test
  void onlyStickyEventsAreKeptByDefault() {
    JobEventsEmitter jobs = JobEventsEmitter.create();
    jobs.emit().ran(1);
    jobs.emit().status("old");
    jobs.emit().status("new");

    jobs.on().status(status -> heard.add("plain " + status));
    jobs.on(replay).status(heard::add);

    assertThat(heard).containsExactly("new");
    assertThat(jobs.hasFired("job.ran")).isFalse();
    assertThat(jobs.hasFired("job.*")).isTrue();
  }

  @Test
  void lastEventsAreKeptWithNumberAndTime() {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().history(2).clock(clock).build());
    jobs.emit().status("sticky");
    assertThat(jobs.history("**")).hasSize(1);
    IntStream.range(0, 3).forEach(jobs.emit()::ran);

    assertThat(jobs.history("**"))
        .extracting(
            Event::toString,
            event -> event.sequence().orElseThrow(),
            event -> event.time().orElseThrow())
        .containsExactly(
            tuple("job.status[sticky]", 1L, clock.instant()),
            tuple("job.ran[1]", 3L, clock.instant()),
            tuple("job.ran[2]", 4L, clock.instant()));

    jobs.clearHistory("job.ran");
    assertThat(jobs.bus().history("**")).hasSize(1);
    jobs.bus().clearHistory("**");
    assertThat(jobs.bus().hasFired("**")).isFalse();
  }

  @Test
  void eventEmittedDuringAReplayComesAfterIt() {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().history(9).build());
    jobs.emit().ran(1);
    jobs.emit().ran(2);

    jobs.on(replay)
        .ran(
            number -> {
              heard.add(number);
              if (number == 1) {
                jobs.emit().ran(3);
              }
            });
    jobs.once(replay).ran(number -> heard.add("once " + number));
    jobs.emit().ran(4);

    assertThat(heard).containsExactly(1, 2, 3, "once 1", 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void onceWithReplayGetsTheCurrentStickyValue(int history) {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().history(history).build());
    jobs.emit().status("old");
    jobs.emit().status("current");

    jobs.once(replay).status(heard::add);
    jobs.once("job.*", replay, event -> heard.addAll(event.args()));

    assertThat(heard).containsExactly("current", "current");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stoppedEventIsReplayedOnlyToThoseWhoWouldHaveHeardIt(boolean copies) {
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().history(9).build()).withCopies(copies);
    jobs.emit().ran(1);
    jobs.on("job.ran", Event::stop);
    jobs.emit().ran(2);

    jobs.on(replay).ran(heard::add);
    jobs.on(replay.order(-1)).ran(number -> heard.add("earlier " + number));

    assertThat(heard).containsExactly(1, "earlier 1", "earlier 2");
    assertThat(jobs.history("**")).hasSize(2);
  }

  @Test
  void listenerOnAnExecutorIsNotTakenForTheStopper() {
    ManualExecutor executor = new ManualExecutor();
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().history(9).build());
    jobs.on(ListenOptions.defaults().executor(executor)).ran(number -> {});
    jobs.on(
        "job.ran",
        ListenOptions.defaults().order(10),
        event -> {
          event.stop();
          executor.runAll();
        });
    jobs.emit().ran(1);

    jobs.on(replay.order(5)).ran(heard::add);

    assertThat(heard).containsExactly(1);
  }

  @Test
  void stickyValueThatWasStoppedLeavesTheOneBefore() {
    JobEventsEmitter jobs = JobEventsEmitter.create();
    jobs.emit().status("good");
    jobs.on("job.status", Event::stop);
    jobs.emit().status("bad");
    jobs.emit().status("worse");

    jobs.on(replay).status(heard::add);
    jobs.once(replay.order(-1)).status(heard::add);

    assertThat(heard).containsExactly("good", "worse");
  }

  @Test
  void undeclaredNamesAreReplayedToo() {
    Bus bus = Bus.builder().lenient().history(9).build();
    bus.emit("a.one");
    bus.emit("b.two");

    bus.on("a.*", replay, event -> heard.add(event.name()));

    assertThat(heard).containsExactly("a.one");
  }

  @Test
  void failureInAReplayIsReportedAndTheListenerStays() {
    JobEventsEmitter jobs = JobEventsEmitter.create();
    jobs.bus().onError(failure -> heard.add(failure.eventName()));
    jobs.emit().status("x");

    Subscription subscription = jobs.on(replay).status(Integer::parseInt);

    assertThat(heard).containsExactly("job.status");
    assertThat(subscription.isActive()).isTrue();
  }

  @Test
  void queuedUndeclaredEventReachesAListenerAddedWhileItWaited() {
    ManualExecutor executor = new ManualExecutor();
    Bus bus = Bus.builder().lenient().history(9).executor(executor).build();
    bus.emitAsync("a", 1).thenRun(() -> bus.on("a", replay, event -> heard.addAll(event.args())));
    bus.emitAsync("a", 2);
    bus.on("a", event -> {});

    executor.runAll();

    assertThat(heard).containsExactly(1, 2);
  }

  @Test
  void twoReplaysThatEmitToEachOtherBothEnd() {
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().history(9).queue(1, Overflow.BLOCK).build());
    jobs.emit().sent(0, -1);
    CountDownLatch bothReplaying = new CountDownLatch(2);
    AtomicInteger calls = new AtomicInteger();

    Waiting.together(
        2,
        thread ->
            jobs.on(replay)
                .sent(
                    (sender, number) -> {
                      calls.incrementAndGet();
                      if (number < 0) {
                        bothReplaying.countDown();
                        Waiting.await(bothReplaying);
                        IntStream.range(0, 3).forEach(n -> jobs.emit().sent(thread, n));
                      }
                    }));

    assertThat(calls).hasValue(2 * 7);
  }
}
