package dev.belfry.http;

/**
 * A call did not finish in its time, which covers every attempt and the whole body; or no byte
 * moved for its idle timeout.
 */
public final class CallTimeoutException extends HttpException {
  private static final long serialVersionUID = 1L;

  CallTimeoutException(String message) {
    super(message);
  }
}
