package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Belfry;
import dev.belfry.events.Bus;
import dev.belfry.events.Channels;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.EventStatistics;
import dev.belfry.events.Scope;
import dev.belfry.events.Sender;
import dev.belfry.events.Subscription;
import dev.belfry.testing.ManualClock;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ControlTest {
  private final JobEventsEmitter jobs = JobEventsEmitter.create();
  private final List<Object> heard = new CopyOnWriteArrayList<>();

  @Test
  void pauseDropsEventsAndSaysSo() {
    jobs.on().ran(heard::add);
    jobs.bus().pause();

    jobs.emit().ran(1);
    assertThat(jobs.collect().ran(2).dropped()).isTrue();
    assertThat(jobs.bus().emit("job.ran", 3).dropped()).isTrue();
    assertThatThrownBy(jobs.emitAsync().ran(4)::join)
        .cause()
        .isInstanceOf(EventDroppedException.class)
        .hasMessageContaining("paused");
    jobs.bus().resume();

    assertThat(jobs.collect().ran(5).dropped()).isFalse();
    assertThat(heard).containsExactly(5);
    assertThat(jobs.bus().droppedCount()).isEqualTo(4);
  }

  @Test
  void scopeClosesSubscriptionsOfSeveralEmitters() {
    JobEventsEmitter other = JobEventsEmitter.create();
    Scope scope = Scope.create(jobs.on().ran(heard::add), other.on().ran(heard::add));
    IntStream.range(0, 40).forEach(n -> scope.add(jobs.on().ran(heard::add)));

    scope.close();
    scope.add(other.on().ran(heard::add));

    assertThat(jobs.listenerCount("**") + other.listenerCount("**")).isZero();
  }

  @Test
  void channelsAreHeardOneByOneOrAllTogether() {
    try (Channels channels = Channels.create()) {
      JobEvents eu = JobEventsEmitter.of(channels.channel("eu")).emit();
      Subscription all =
          channels.onAll("job.ran", event -> heard.add(event.channel() + event.args()));
      JobEventsEmitter.of(channels.channel("us")).on().ran(heard::add);

      eu.ran(1);
      channels.sender("us").emit("job.ran", 2);
      all.close();
      channels.sender("us").emitAsync("job.ran", 3).join();

      assertThat(heard).containsExactly("eu[1]", "us[2]", 2, 3);
      assertThat(channels.remove("eu")).isTrue();
      assertThat(channels.names()).containsExactly("us");
      assertThatIllegalStateException().isThrownBy(() -> eu.ran(4));
    }
  }

  @Test
  void emitOnlyHandlesOfferNothingElseEvenByACast() {
    assertThat(jobs.emit().getClass().getInterfaces()).containsExactly(JobEvents.class);
    assertThat(jobs.emit().getClass()).hasSuperclass(Object.class);
    assertThat(Sender.class).hasSuperclass(Object.class);
    assertThat(Sender.class.getDeclaredMethods())
        .extracting(method -> method.getName())
        .containsOnly("emit", "emitAsync");
  }

  @Test
  void statisticsCountEmitsRateFailuresAndQueueDepth() {
    ManualClock clock = new ManualClock();
    JobEventsEmitter jobs =
        JobEventsEmitter.of(
            Bus.builder()
                .statistics()
                .clock(clock)
                .executor(new ManualExecutor())
                .errorPolicy(ErrorPolicy.REPORT)
                .build());
    jobs.bus().onError(heard::add);
    jobs.on().ran(number -> Math.floorDiv(1, number));

    IntStream.range(0, 30).forEach(jobs.emit()::ran);
    clock.advance(Duration.ofSeconds(11));
    IntStream.range(0, 5).forEach(jobs.emitAsync()::ran);

    assertThat(jobs.bus().statistics())
        .containsEntry("job.ran", new EventStatistics(35, 0.5, 1, 0, 5));
    assertThatIllegalStateException()
        .isThrownBy(Bus.create()::statistics)
        .withMessageContaining("statistics()");
  }

  @Test
  void statisticsOfUndeclaredNamesAreBounded() {
    Bus bus = Bus.builder().lenient().statistics().build();
    IntStream.range(0, 3000).forEach(n -> bus.emit("name" + n));

    assertThat(bus.statistics()).hasSize(1025);
    assertThat(bus.statistics().get("*").count()).isEqualTo(3000 - 1024);
  }

  @Test
  void eventThatNobodyHearsGoesToTheHook() {
    jobs.bus().onUnheard(event -> heard.add(event.toString()));
    Subscription listener = jobs.on().ran(number -> {});

    jobs.emit().ran(1);
    listener.close();
    jobs.emit().ran(2);

    assertThat(heard).containsExactly("job.ran[2]");
  }

  @Test
  void nestingGuardSpellsOutACycleHoweverItBranches() {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().maxNesting(100).build());
    jobs.on().ran(number -> jobs.emit().status("again"));
    jobs.on().ran(number -> jobs.emit().status("and again"));
    Subscription back = jobs.on().status(status -> jobs.emit().ran(1));

    assertThatIllegalStateException()
        .isThrownBy(() -> jobs.emit().ran(1))
        .withMessage("Emits are nested more than 100 deep: job.ran -> job.status -> job.ran.");
    back.close();
    assertThat(jobs.collect().ran(1)).isEmpty();
  }

  @Test
  void nestingGuardFollowsQueuedEvents() {
    ManualExecutor executor = new ManualExecutor();
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().maxNesting(5).asynchronous().executor(executor).build());
    jobs.on().ran(jobs.emit()::ran);
    jobs.bus().onError(failure -> heard.add(failure.cause().getMessage()));

    jobs.emit().ran(1);
    executor.runAll();

    assertThat(heard).containsExactly("Emits are nested more than 5 deep: job.ran -> job.ran.");
  }

  @Test
  void versionIsTheBuilds() {
    assertThat(Belfry.version()).isEqualTo(System.getProperty("belfry.version"));
  }
}
