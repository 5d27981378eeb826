package dev.belfry.events;

import dev.belfry.events.names.NamePattern;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscriber of {@link Emitter#publisher}: a listener whose queue moves only on demand. */
final class EventFeed<P> implements Flow.Subscription, Consumer<Event<P>> {
  private final SerialQueue queue;
  private final Registration registration;

  // Guarded by this. A signal to the subscriber is made outside it, and never while another is.
  private Flow.@Nullable Subscriber<? super Event<P>> subscriber;
  private boolean signalling = true;
  private boolean started;
  private long earlyDemand;
  private boolean ended;
  private @Nullable Throwable failure;

  private EventFeed(Bus bus, NamePattern pattern, Flow.Subscriber<? super Event<P>> subscriber) {
    this.subscriber = subscriber;
    queue = bus.hub.queues().onDemand();
    registration = new Registration(bus, this, false, pattern, ListenOptions.defaults(), false);
    registration.mailbox = queue;
    // Not before an event that has left the queue has reached the subscriber.
    registration.onEnd = () -> queue.whenAtRest(() -> end(registration.lost()));
  }

  static <P> void start(
      Bus bus,
      List<Route<?, ?>> routes,
      NamePattern pattern,
      Flow.Subscriber<? super Event<P>> subscriber) {
    Objects.requireNonNull(subscriber, "The subscriber is null."); // Flow asks for this exception.
    EventFeed<P> feed = new EventFeed<>(bus, pattern, subscriber);
    try {
      bus.hub.listeners.addConsumer(routes, feed.registration);
    } catch (IllegalStateException closed) {
      feed.end(closed);
    }
    feed.signal(() -> subscriber.onSubscribe(feed));
    long demand;
    synchronized (feed) {
      feed.started = true;
      demand = feed.earlyDemand;
    }
    feed.queue.allow(demand);
  }

  @Override
  public void accept(Event<P> event) {
    Flow.Subscriber<? super Event<P>> target;
    synchronized (this) {
      if (ended || subscriber == null) {
        return;
      }
      target = subscriber;
      signalling = true;
    }
    signal(() -> target.onNext(event));
  }

  private void signal(Runnable signal) {
    boolean returned = false;
    try {
      signal.run();
      returned = true;
    } finally {
      if (!returned) {
        forgetSubscriber();
        end(new IllegalStateException("The subscriber failed."));
      }
      synchronized (this) {
        signalling = false;
      }
      signalEndIfDue();
    }
  }

  @Override
  public void request(long count) {
    if (count <= 0) {
      end(
          new IllegalArgumentException(
              "A non-positive subscription request breaks rule 3.9: " + count));
      return;
    }
    synchronized (this) {
      if (!started) {
        earlyDemand = earlyDemand + count < 0 ? Long.MAX_VALUE : earlyDemand + count;
        return;
      }
    }
    queue.allow(count);
  }

  @Override
  public void cancel() {
    forgetSubscriber();
    end(null);
  }

  private synchronized void forgetSubscriber() {
    subscriber = null;
  }

  private void end(@Nullable Throwable cause) {
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      failure = cause;
    }
    if (cause == null) {
      registration.end();
    } else {
      Closing.atOnce(registration, "its subscriber failed");
    }
    signalEndIfDue();
  }

  private void signalEndIfDue() {
    Flow.Subscriber<? super Event<P>> target;
    Throwable cause;
    synchronized (this) {
      if (!ended || signalling || subscriber == null) {
        return;
      }
      target = subscriber;
      cause = failure;
      subscriber = null;
    }
    try {
      if (cause == null) {
        target.onComplete();
      } else {
        target.onError(cause);
      }
    } catch (RuntimeException e) {
      Failures.log("A subscriber failed when its events ended.", e);
    }
  }
}
