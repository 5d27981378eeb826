package dev.belfry.http;

import java.io.IOException;

/** The connection could not be made, or broke. The server may or may not have had the request. */
public final class ConnectionException extends HttpException {
  private static final long serialVersionUID = 1L;

  ConnectionException(Request request, IOException cause) {
    super(request + " failed: " + cause, cause);
  }
}
