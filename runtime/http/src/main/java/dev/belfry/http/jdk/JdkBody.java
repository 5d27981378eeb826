package dev.belfry.http.jdk;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.body.BlockInputStream;
import dev.belfry.http.body.BodyReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Receives a body from the JDK's client, whole or as a stream. The JDK's own subscribers have no
 * size limit, and on Java 17 their stream ignores interrupts.
 */
final class JdkBody extends BlockInputStream implements HttpResponse.BodySubscriber<Content> {
  private static final ByteBuffer END = ByteBuffer.allocate(0);

  /** Marks the end of each list of buffers, where a reader asks for the next. */
  private static final ByteBuffer MORE = ByteBuffer.allocate(0);

  /** Lists of buffers, so that the client's thread can receive while the reader works. */
  private static final int READ_AHEAD = 4;

  private final Request request;
  private final long declaredLength;
  private final Runnable progress;

  /** Is given the body before the client is. */
  private final Consumer<Content> onBody;

  /** The most that may be buffered, or -1 to stream. */
  private final long limit;

  private final CompletableFuture<Content> body = new CompletableFuture<>();
  private final BlockingQueue<ByteBuffer> received = new LinkedBlockingQueue<>();
  private volatile Flow.@Nullable Subscription subscription;
  private volatile @Nullable Throwable failure;
  private volatile boolean complete;

  /** Set in place of emptying the queue, which would leave a gap before a buffer on its way in. */
  private volatile boolean givenUp;

  private long size;
  private @Nullable ByteBuffer current;

  JdkBody(
      Request request,
      long declaredLength,
      long limit,
      Runnable progress,
      Consumer<Content> onBody) {
    this.onBody = onBody;
    this.progress = progress;
    this.request = request;
    this.declaredLength = declaredLength;
    this.limit = limit;
  }

  boolean isStreamed() {
    return limit < 0;
  }

  @Override
  public CompletableFuture<Content> getBody() {
    return body;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    this.subscription = subscription;
    if (failure != null) {
      subscription.cancel();
    } else if (limit < 0) {
      subscription.request(READ_AHEAD);
      handOver(Content.of(this, declaredLength));
    } else if (declaredLength > limit) {
      fail(BodyReader.tooLarge(request, limit));
    } else {
      subscription.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    if (failure != null) {
      return;
    }
    progress.run();
    for (ByteBuffer buffer : buffers) {
      size += buffer.remaining();
      received.add(buffer);
    }
    if (limit < 0) {
      received.add(MORE);
    } else if (size > limit) {
      fail(BodyReader.tooLarge(request, limit));
    }
  }

  @Override
  public void onComplete() {
    complete = true;
    if (limit < 0) {
      received.add(END);
    } else if (failure == null) {
      ByteBuffer all = ByteBuffer.wrap(new byte[(int) size]);
      for (ByteBuffer buffer = received.poll(); buffer != null; buffer = received.poll()) {
        all.put(buffer);
      }
      @SuppressWarnings("ByteBufferBackingArray") // It was wrapped above.
      byte[] bytes = all.array();
      handOver(HttpAccess.get().content(BodyBytes.wrap(bytes, null)));
    }
  }

  private void handOver(Content content) {
    onBody.accept(content);
    body.complete(content);
  }

  @Override
  public void onError(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
    body.completeExceptionally(cause);
    received.add(END); // What has arrived is still read.
  }

  void abort() {
    if (!complete) {
      fail(new IOException("The exchange was aborted."));
    }
  }

  private void fail(Exception cause) {
    onError(cause);
    givenUp = true;
    Flow.Subscription open = subscription;
    if (open != null) {
      open.cancel();
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The markers are equal to any empty buffer.
  protected int readSome(byte[] into, int offset, int length) throws IOException {
    while (current == null || !current.hasRemaining()) {
      if (current == END || givenUp) {
        if (failure != null) {
          throw new IOException("The body broke off: " + failure, failure);
        }
        return -1;
      }
      try {
        current = received.take();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("The thread was interrupted.");
      }
      if (current == MORE) {
        Objects.requireNonNull(subscription).request(1);
      }
    }
    int count = Math.min(length, current.remaining());
    current.get(into, offset, count);
    return count;
  }

  @Override
  public void close() {
    abort();
  }
}
