package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PublisherTest {
  @RegisterExtension final Log log = new Log();
  private final JobEventsEmitter jobs =
      JobEventsEmitter.of(
          Bus.builder()
              .executor(Runnable::run)
              .queue(2, Overflow.DROP_OLDEST)
              .closeTimeout(Duration.ZERO)
              .build());
  private final List<Object> signals = new ArrayList<>();
  private Flow.Subscription subscription;

  @BeforeEach
  void subscribe() {
    jobs.publisher("job.ran")
        .subscribe(
            new Flow.Subscriber<Event<?>>() {
              @Override
              public void onSubscribe(Flow.Subscription given) {
                subscription = given;
              }

              @Override
              public void onNext(Event<?> event) {
                signals.add(event.args().get(0));
              }

              @Override
              public void onError(Throwable failure) {
                signals.add(failure.getClass());
              }

              @Override
              public void onComplete() {
                signals.add("complete");
              }
            });
  }

  @Test
  void eventsWaitForDemandInABoundedQueue() {
    IntStream.range(0, 3).forEach(jobs.emit()::ran);
    subscription.request(1);
    assertThat(signals).containsExactly(1);
    subscription.request(5);
    jobs.bus().close();

    assertThat(signals).containsExactly(1, 2, "complete");
  }

  @Test
  void closeWithEventsUndeliveredIsAnError() {
    jobs.emit().ran(1);
    jobs.bus().close();
    assertThat(signals).containsExactly(EventDroppedException.class);
  }

  @Test
  void closeWithEventsLeftInTheBussQueueIsAnErrorToo() {
    jobs.on().inTurn(CompletableFuture::new);
    jobs.emitAsync().inTurn();
    jobs.emitAsync().ran(1);
    jobs.bus().close();
    assertThat(signals).containsExactly(EventDroppedException.class);
  }

  @Test
  void cancelRemovesTheListenerAndReleasesWhoeverWaits() {
    CompletableFuture<Void> waiting = jobs.emitAsync().ran(1);
    subscription.cancel();

    assertThat(waiting).isCompleted();
    assertThat(signals).isEmpty();
    assertThat(jobs.listenerCount("**")).isZero();
  }
}
