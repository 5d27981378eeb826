package dev.belfry.http.streams;

import dev.belfry.codec.DataType;
import dev.belfry.http.HttpException;
import dev.belfry.http.ServerEvent;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one call for each subscriber, and reads no further than one event past its demand. */
public final class StreamPublisher<D, T> implements Flow.Publisher<T> {
  private final Supplier<StreamReader> readers;
  private final DataType<D> type;
  private final Function<ServerEvent<D>, T> item;

  public StreamPublisher(
      Supplier<StreamReader> readers, DataType<D> type, Function<ServerEvent<D>, T> item) {
    this.readers = readers;
    this.type = type;
    this.item = item;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    Objects.requireNonNull(subscriber, "The subscriber is null.");
    Demand demand = new Demand(readers.get());
    subscriber.onSubscribe(demand);
    try {
      demand.reader.source().aside(() -> serve(subscriber, demand));
    } catch (RejectedExecutionException closed) {
      subscriber.onError(
          new IllegalStateException(
              "This resource is closed, so "
                  + demand.reader.source().request()
                  + " was not sent."));
    }
  }

  private void serve(Flow.Subscriber<? super T> subscriber, Demand demand) {
    StreamReader reader = demand.reader;
    TypedReader<D> events = new TypedReader<>(reader, type);
    Throwable failure = null;
    try {
      reader.open();
      for (ServerEvent<byte[]> event = events.next();
          event != null && demand.take();
          event = events.next()) {
        T next = item.apply(events.decode(event));
        signal(demand, () -> subscriber.onNext(next));
      }
    } catch (InterruptedException e) {
      failure =
          new HttpException(
              reader.source().request() + " was aborted: its resource was closed.", e);
    } catch (Throwable e) {
      failure = e;
    }
    Throwable end = demand.refusal() != null ? demand.refusal() : failure;
    boolean wanted = !reader.isClosed() || demand.refusal() != null;
    reader.close();
    if (wanted) {
      signal(demand, end == null ? subscriber::onComplete : () -> subscriber.onError(end));
    }
  }

  /** A subscriber that throws has cancelled, and cannot be told of it. */
  private static void signal(Demand demand, Runnable signal) {
    try {
      signal.run();
    } catch (Throwable e) {
      demand.cancel();
      demand.reader.source().report(e);
    }
  }

  private static final class Demand implements Flow.Subscription {
    final StreamReader reader;
    private long count;
    private @Nullable Throwable refusal;

    Demand(StreamReader reader) {
      this.reader = reader;
    }

    @Override
    public void request(long more) {
      synchronized (this) {
        if (more > 0) {
          count = count + more < 0 ? Long.MAX_VALUE : count + more;
          notifyAll();
          return;
        }
        if (!reader.isClosed()) {
          refusal =
              new IllegalArgumentException(
                  "A non-positive subscription request breaks rule 3.9: " + more);
        }
      }
      cancel();
    }

    @Override
    public void cancel() {
      reader.close();
      synchronized (this) {
        notifyAll();
      }
    }

    synchronized @Nullable Throwable refusal() {
      return refusal;
    }

    /** Waits until one more event is wanted, and tells whether it is. */
    synchronized boolean take() throws InterruptedException {
      while (count == 0 && !reader.isClosed()) {
        wait();
      }
      count--;
      return !reader.isClosed();
    }
  }
}
