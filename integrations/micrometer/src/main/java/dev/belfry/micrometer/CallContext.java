package dev.belfry.micrometer;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import io.micrometer.observation.transport.RequestReplySenderContext;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a convention or a handler knows of one HTTP request. Its carrier is the headers to add. */
public final class CallContext
    extends RequestReplySenderContext<Map<String, String>, Response<Content>> {
  private final Request request;
  private volatile @Nullable Throwable failure;

  CallContext(Request request, Map<String, String> headers) {
    super((carrier, name, value) -> headers.put(name, value));
    this.request = request;
    setCarrier(headers);
  }

  /** Returns the request. Its URL and headers may hold secrets. */
  public Request request() {
    return request;
  }

  /** Returns why there was no response, if there was none. Its message may hold the path. */
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  void failed(Throwable cause) {
    failure = cause;
  }
}
