package dev.belfry.apache;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.io.ConnectionEndpoint;
import org.apache.hc.client5.http.io.HttpClientConnectionManager;
import org.apache.hc.client5.http.io.LeaseRequest;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/** A request's place in the pool, from the wait for it until it is given back or aborted. */
final class Lease {
  static final String ID = "belfry";

  /** The call's deadline ends the wait. To the pool, a disabled timeout means no wait at all. */
  private static final Timeout ENDLESS = Timeout.ofDays(36_500);

  private final HttpClientConnectionManager pool;

  // Guarded by this.
  private @Nullable LeaseRequest waiting;
  private @Nullable ConnectionEndpoint held;
  private boolean aborted;

  Lease(HttpClientConnectionManager pool) {
    this.pool = pool;
  }

  /** Waits for a place, which may have a connection. An abort must follow a failure. */
  ConnectionEndpoint take(HttpRoute route) throws IOException {
    LeaseRequest request = pool.lease(ID, route, Timeout.DISABLED, null);
    synchronized (this) {
      waiting = request;
      if (aborted) {
        request.cancel();
      }
    }
    try {
      ConnectionEndpoint endpoint = await(request);
      synchronized (this) {
        held = endpoint;
      }
      checkNotAborted();
      return endpoint;
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      throw new IOException("No connection could be had from the pool.", e);
    }
  }

  private ConnectionEndpoint await(LeaseRequest request)
      throws ExecutionException, TimeoutException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return request.get(ENDLESS);
        } catch (InterruptedException e) {
          // The place may have been granted meanwhile, and is lost unless it is taken.
          interrupted = true;
          abort();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  synchronized void checkNotAborted() throws IOException {
    if (aborted) {
      throw new InterruptedIOException("The exchange was aborted.");
    }
  }

  /** Gives the connection back to be kept for a time, or closed if none is given. */
  void release(@Nullable TimeValue keepFor) {
    ConnectionEndpoint endpoint;
    synchronized (this) {
      endpoint = held;
      held = null;
    }
    if (endpoint != null) {
      if (keepFor == null) {
        endpoint.close(CloseMode.IMMEDIATE);
      }
      pool.release(endpoint, null, keepFor == null ? TimeValue.ZERO_MILLISECONDS : keepFor);
    }
  }

  /** Ends the wait, or breaks the connection unless it has gone back to the pool. */
  void abort() {
    LeaseRequest request;
    synchronized (this) {
      aborted = true;
      request = waiting;
    }
    if (request != null) {
      request.cancel();
    }
    release(null);
  }
}
