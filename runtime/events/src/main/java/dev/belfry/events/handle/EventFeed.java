package dev.belfry.events.handle;

import dev.belfry.events.Event;
import dev.belfry.events.closing.ListenerClosing;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.queue.SerialQueue;
import dev.belfry.spi.DispatchTable;
import dev.belfry.support.Log;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscriber of an emitter's publisher: a listener whose queue moves only on demand. */
public final class EventFeed<P> implements Flow.Subscription, Consumer<Event<P>> {
  private final SerialQueue queue;
  private final ListenerEntry entry;

  // Guarded by this. A signal to the subscriber is made outside it, and never while another is.
  private Flow.@Nullable Subscriber<? super Event<P>> subscriber;
  private boolean signalling = true;
  private boolean started;
  private long earlyDemand;
  private boolean ended;
  private @Nullable Throwable failure;

  private EventFeed(BusHandle bus, Flow.Subscriber<? super Event<P>> subscriber) {
    this.subscriber = subscriber;
    queue = bus.parts().queues().onDemand();
    entry = bus.entry(this).through(queue);
    // Not before an event that has left the queue has reached the subscriber.
    entry.onEnd(() -> queue.whenAtRest(() -> end(entry.lost())));
  }

  public static <P> void start(
      BusHandle bus,
      DispatchTable schema,
      NamePattern pattern,
      Flow.Subscriber<? super Event<P>> subscriber) {
    Objects.requireNonNull(subscriber, "The subscriber is null."); // Flow asks for this exception.
    EventFeed<P> feed = new EventFeed<>(bus, subscriber);
    try {
      bus.add(feed.entry.spans(pattern, schema));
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
      entry.end();
    } else {
      ListenerClosing.atOnce(entry, "its subscriber failed");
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
      Log.EVENTS.error("A subscriber failed when its events ended.", e);
    }
  }
}
