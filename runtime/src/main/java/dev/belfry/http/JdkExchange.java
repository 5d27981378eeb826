package dev.belfry.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One exchange on the JDK's client: what it has open, and how each of those is aborted. */
final class JdkExchange implements HttpResponse.BodyHandler<Object> {
  private final Request request;
  private final Transport.Exchange exchange;

  // Guarded by this.
  private boolean aborted;
  private @Nullable Thread blocked;
  private boolean interrupted;
  private @Nullable CompletableFuture<?> sent;
  private @Nullable JdkBody body;
  private @Nullable InputStream upload;

  JdkExchange(Request request, Transport.Exchange exchange) {
    this.request = request;
    this.exchange = exchange;
  }

  void interruptOnAbort() {
    synchronized (this) {
      blocked = Thread.currentThread();
    }
    exchange.onAbort(this::abort);
  }

  /** Takes back the interrupt that an abort made, and tells whether there was one. */
  synchronized boolean stopInterrupting() {
    boolean ours = interrupted;
    if (ours) {
      Thread.interrupted();
    }
    blocked = null;
    interrupted = false;
    return ours;
  }

  void cancelOnAbort(CompletableFuture<?> future) {
    synchronized (this) {
      sent = future;
    }
    exchange.onAbort(this::abort);
  }

  private void abort() {
    JdkBody receiving;
    CompletableFuture<?> sending;
    synchronized (this) {
      aborted = true;
      receiving = body;
      sending = sent;
      if (blocked != null && !blocked.isInterrupted()) {
        interrupted = true;
        blocked.interrupt();
      }
    }
    if (receiving != null) {
      receiving.abort();
    }
    if (sending != null) {
      sending.cancel(true);
    }
  }

  /** Returns the body that one of this handler's subscribers has received. */
  static Content content(Object body) {
    return body instanceof byte[] bytes ? Content.wrap(bytes, null) : (Content) body;
  }

  @Override
  @SuppressWarnings("unchecked") // A subscriber only gives its body out, so any is one of Object.
  public HttpResponse.BodySubscriber<Object> apply(HttpResponse.ResponseInfo response) {
    return (HttpResponse.BodySubscriber<Object>) subscriber(response);
  }

  private HttpResponse.BodySubscriber<?> subscriber(HttpResponse.ResponseInfo response) {
    boolean bodiless = request.method().equals("HEAD") || response.statusCode() == 304;
    long length = bodiless ? 0 : response.headers().firstValueAsLong("Content-Length").orElse(-1);
    long limit = exchange.bufferLimit(response.statusCode());
    boolean framedByLength =
        response.version() == java.net.http.HttpClient.Version.HTTP_1_1
            && response.headers().firstValue("Transfer-Encoding").isEmpty();
    if (framedByLength && length >= 0 && length <= limit) {
      // It cannot pass the limit, and the client spares its own subscriber a change of thread.
      return HttpResponse.BodySubscribers.ofByteArray();
    }
    JdkBody receiving = new JdkBody(request, length, limit);
    boolean late;
    synchronized (this) {
      body = receiving;
      late = aborted;
    }
    if (late) {
      receiving.abort();
    }
    return receiving;
  }

  InputStream openUpload() {
    closeUpload();
    try {
      InputStream opened = request.body().open();
      synchronized (this) {
        upload = opened;
      }
      return opened;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The client closes an upload only if it reads it to the end. */
  void closeUpload() {
    InputStream open;
    synchronized (this) {
      open = upload;
      upload = null;
    }
    Bodies.closeQuietly(open);
  }
}
