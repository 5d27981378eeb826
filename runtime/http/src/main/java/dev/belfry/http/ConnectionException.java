package dev.belfry.http;

import java.io.IOException;

/** The connection could not be made, or broke. The server may or may not have had the request. */
public final class ConnectionException extends HttpException {
  private static final long serialVersionUID = 1L;

  ConnectionException(Request request, IOException cause) {
    super(request + " failed: " + cause + underlying(cause), cause);
  }

  /** A client's own message may only say what it was doing, and its cause what went wrong. */
  private static String underlying(IOException failure) {
    String reason = failure.getCause() instanceof IOException cause ? cause.getMessage() : null;
    return reason == null || failure.toString().contains(reason) ? "" : " (" + reason + ")";
  }
}
