package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ViewTest extends WithGate {
  private final TaskEventsEmitter host = tasks(Bus.builder().history(999));
  private final Bus view = host.bus().view();
  private final TaskEventsEmitter mine = TaskEventsEmitter.of(view);

  @Test
  void closeDrainsItsListenersExecutorsAndPublishers() {
    List<Integer> pooled = new CopyOnWriteArrayList<>();
    List<Integer> streamed = new CopyOnWriteArrayList<>();
    Feed feed = new Feed(Long.MAX_VALUE, streamed::add);
    mine.on().done(this::gated);
    mine.on(onPool).done(pooled::add);
    mine.publisher("task.done").subscribe(feed);
    queue(host, 200);

    whileItWaits(() -> assertThat(view.close(LONG)).isEmpty());

    assertThat(List.of(heard, pooled, streamed)).containsOnly(numbers(200));
    assertThat(feed.end).isCompleted();
    assertNothingDropped(view);
  }

  @Test
  void whatItsListenersEmitWhileTheyDrainIsHeardButNotWhatOthersEmit() {
    Subscription listener =
        mine.on()
            .done(
                n -> {
                  passGate();
                  mine.emitAsync().followed(n);
                });
    mine.on().followed(heard::add);
    queue(host, 3);

    CompletableFuture<Void> closed = Waiting.onNewThread(() -> view.close(LONG));
    Waiting.until(() -> !listener.isActive());
    host.emit().followed(-1);
    CompletableFuture<Void> late = host.emitAsync().followed(-2);
    openGate();
    closed.join();

    assertThat(late).succeedsWithin(LONG);
    assertThat(heard).containsExactly(0, 1, 2);
    assertNothingDropped(view);
  }

  @Test
  void atTheLimitTheRestIsDroppedForItAndStillHeardByTheHost() {
    List<Integer> hosts = new CopyOnWriteArrayList<>();
    mine.on().done(this::gated);
    host.on().done(hosts::add);
    List<CompletableFuture<Void>> futures = queue(host, 10);
    Waiting.await(atGate);

    assertThat(view.close(Duration.ZERO)).hasSize(9);
    openGate();

    assertDropped(view, futures.subList(1, 10));
    assertThat(hosts).isEqualTo(numbers(10));
    assertThat(heard).containsExactly(0);
    assertThat(log.messages())
        .contains("A view of Bus 'default' was closed with events undelivered: {task.done=9}.");
  }

  @Test
  void eventIsCountedOnceThoughTheBusClosesToo() {
    mine.on().done(this::gated);
    List<CompletableFuture<Void>> futures = queue(host, 5);
    Waiting.await(atGate);

    assertThat(view.close(Duration.ZERO)).hasSize(4);
    assertThat(host.bus().close(Duration.ZERO)).isEmpty();

    assertDropped(view, futures.subList(1, 5));
  }

  @Test
  void subscriberThatMissesEventsGetsAnError() {
    Feed feed = new Feed(1, heard::add);
    mine.publisher("task.done").subscribe(feed);
    List<CompletableFuture<Void>> futures = queue(host, 3);
    futures.get(0).join();

    assertThat(view.close(Duration.ofMillis(5))).hasSize(2);

    assertThat(feed.end)
        .failsWithin(LONG)
        .withThrowableThat()
        .withCauseInstanceOf(EventDroppedException.class);
    assertDropped(view, futures.subList(1, 3));
  }

  @Test
  void itsDropDoesNotEndASequentialRunForTheHost() {
    CompletableFuture<Void> reached = new CompletableFuture<>();
    host.on()
        .inTurn(n -> reached.completeAsync(() -> null, Runnable::run).thenApply(done -> "first"));
    mine.on(ListenOptions.defaults().executor(new ManualExecutor())).inTurn(n -> null);
    host.on().inTurn(n -> CompletableFuture.completedFuture(String.valueOf(heard.add(n))));
    CompletableFuture<?> future = host.emitAsync().inTurn(1);
    reached.join();

    assertThat(view.close(Duration.ofMillis(20))).hasSize(1);

    assertDropped(view, List.of(future));
    assertThat(heard).containsExactly(1);
  }

  @Test
  void futureBehindTheHostsOpenStageFailsWhenTheBusClosesToo() {
    TaskEventsEmitter direct = tasks(Bus.builder().executor(Runnable::run));
    Bus behind = direct.bus().view();
    direct.on().inTurn(n -> new CompletableFuture<>());
    TaskEventsEmitter.of(behind).on().inTurn(n -> null);
    CompletableFuture<?> future = direct.emitAsync().inTurn(1);

    behind.close(Duration.ZERO);

    assertThat(direct.bus().close(Duration.ZERO)).hasSize(1);
    assertThat(future).isCompletedExceptionally();
  }

  @Test
  void closeDoesNotWaitForWhatIsNotItsOwn() {
    host.on().done(this::gated);
    mine.on().followed(heard::add);
    queue(host, 3);

    assertThat(view.close(Duration.ofDays(1))).isEmpty();
    assertNothingDropped(view);
  }

  @Test
  void closeFromTheQueuesOwnThreadAccountsForWhatItCannotWaitFor() {
    mine.on()
        .done(
            n -> {
              gated(n);
              view.close(Duration.ofDays(1));
            });
    List<CompletableFuture<Void>> futures = queue(host, 3);
    openGate();

    assertDropped(view, futures.subList(1, 3));
  }

  @Test
  void offRemovesOnlyWhatCameThroughIt() {
    Consumer<Event<?>> shared = heard::add;
    TaskEventsEmitter sibling = TaskEventsEmitter.of(host.bus().view());
    List<Subscription> others =
        List.of(
            host.on().done(heard::add),
            host.bus().on("**", shared),
            host.on("task.done", shared),
            sibling.on().done(heard::add));

    for (Runnable off :
        List.<Runnable>of(
            mine::off,
            view::off,
            () -> mine.off("task.done"),
            () -> view.off("**"),
            () -> mine.off(shared),
            () -> view.off(shared),
            mine.withCopies(true)::off)) {
      Subscription own = TaskEventsEmitter.of(view.view()).on("task.done", shared);
      off.run();
      assertThat(own.isActive()).isFalse();
      assertThat(others).allMatch(Subscription::isActive);
    }
    host.subscribe(new Deaf());
    mine.off("task.followed");
    assertThat(host.listenerCount("task.followed")).isEqualTo(2);
  }

  private static final class Deaf implements TaskEvents {
    @Override
    public void done(int number) {}

    @Override
    public void followed(int number) {}

    @Override
    public CompletableFuture<String> inTurn(int number) {
      return null;
    }
  }

  @Test
  void clearHistoryForgetsOnlyWhatWasEmittedThroughIt() {
    host.emit().done(1);
    mine.emit().done(2);
    view.emit("task.done", 3);

    mine.clearHistory("**");

    assertThat(host.history("**")).extracting(Event::toString).containsExactly("task.done[1]");
  }

  @Test
  void itCanEndOnlyItsOwnPauseAndThatEndsWithIt() {
    host.bus().pause();
    view.resume();
    assertThat(host.collect().done(1).dropped()).isTrue();
    host.bus().resume();

    view.pause();
    assertThat(host.collect().done(2).dropped()).isTrue();
    view.close();
    assertThat(host.collect().done(3).dropped()).isFalse();
  }

  @Test
  void allThatCameThroughItEndsWithIt() {
    Bus inner = view.view();
    List<Subscription> subscriptions =
        List.of(
            inner.on("**", heard::add),
            inner.onError(heard::add),
            view.withCopies(true).on("**", heard::add),
            view.onUnheard(heard::add));
    CompletableFuture<?> next = TaskEventsEmitter.of(inner).next(TaskEventsPayload.class);

    view.close();

    assertThat(subscriptions).noneMatch(Subscription::isActive);
    assertThat(next).isCancelled();
    assertThatIllegalStateException().isThrownBy(() -> inner.on("**", heard::add));
    assertThatIllegalStateException().isThrownBy(view::view);
  }
}
