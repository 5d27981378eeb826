package dev.belfry.http.jdk;

import dev.belfry.http.Content;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Receives the last body of a connection, and then cancels, which is the only way to have the JDK's
 * client close one.
 */
final class LastBody implements HttpResponse.BodySubscriber<Content> {
  private final JdkBody body;

  /** Tells whether it has cancelled the exchange, as it must after a chunked body. */
  private final BooleanSupplier cancelExchange;

  /** What the client waits for. It cannot cancel an exchange once this has completed. */
  private final CompletableFuture<Content> forClient;

  /** How many bytes are still to come, or less than 0 if that is not known. */
  private long due;

  private Flow.@Nullable Subscription subscription;
  private volatile boolean whole;

  LastBody(JdkBody body, int status, long length, BooleanSupplier cancelExchange) {
    this.body = body;
    this.due = length;
    this.cancelExchange = cancelExchange;
    this.forClient =
        (body.isStreamed() && status != 204) ? body.getBody() : new CompletableFuture<>();
    Futures.relay(body.getBody(), content -> {}, forClient::completeExceptionally);
  }

  /** Tells whether all has come, so that what the client says of the exchange no longer counts. */
  boolean isWhole() {
    return whole;
  }

  /** Lets the client stop waiting. After a 204, this failure is what makes it close. */
  void release() {
    if (whole) {
      forClient.completeExceptionally(new IOException("The connection is not used again."));
    }
  }

  @Override
  public CompletionStage<Content> getBody() {
    return forClient;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    this.subscription = subscription;
    body.onSubscribe(subscription);
    endIfNothingIsDue();
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    buffers.forEach(buffer -> due -= buffer.remaining());
    body.onNext(buffers);
    endIfNothingIsDue();
  }

  /** With a known length, the connection is closed before the client can put it into its pool. */
  private void endIfNothingIsDue() {
    if (due == 0 && !whole) {
      whole = true;
      Objects.requireNonNull(subscription).cancel();
      end();
    }
  }

  @Override
  public void onComplete() {
    if (!whole) {
      whole = true;
      end();
    }
  }

  private void end() {
    boolean cancelled = cancelExchange.getAsBoolean();
    body.onComplete();
    if (!cancelled) {
      release();
    }
  }

  @Override
  public void onError(Throwable failure) {
    if (!whole) {
      body.onError(failure);
    }
  }
}
