package dev.belfry.http;

import java.time.Duration;

/** A call did not finish in its time, which covers every attempt and the whole body. */
public final class CallTimeoutException extends HttpException {
  private static final long serialVersionUID = 1L;

  CallTimeoutException(Request request, Duration limit) {
    super(request + " did not finish in " + limit.toMillis() + " ms.");
  }
}
