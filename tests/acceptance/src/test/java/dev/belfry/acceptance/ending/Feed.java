package dev.belfry.acceptance.ending;

import dev.belfry.events.Event;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.IntConsumer;

/** A subscriber that requests a fixed number of events. */
final class Feed implements Flow.Subscriber<Event<?>> {
  final CompletableFuture<Void> end = new CompletableFuture<>();
  final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
  private final long demand;
  private final IntConsumer listener;

  Feed(long demand, IntConsumer listener) {
    this.demand = demand;
    this.listener = listener;
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription.complete(given);
    given.request(demand);
  }

  @Override
  public void onNext(Event<?> event) {
    listener.accept((Integer) event.args().get(0));
  }

  @Override
  public void onError(Throwable failure) {
    end.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    end.complete(null);
  }
}
