package dev.belfry.http;

import java.time.Duration;

/**
 * A call did not finish in its time, which covers every attempt and the whole body; or no byte
 * moved for its idle timeout.
 */
public final class CallTimeoutException extends HttpException {
  private static final long serialVersionUID = 1L;

  private CallTimeoutException(String message) {
    super(message);
  }

  static CallTimeoutException whole(Request request, Duration limit) {
    return new CallTimeoutException(request + " did not finish in " + limit.toMillis() + " ms.");
  }

  static CallTimeoutException idle(Request request, Duration limit) {
    return new CallTimeoutException(
        request + " was idle for " + limit.toMillis() + " ms: nothing was sent or received.");
  }
}
