package dev.belfry.micrometer;

import dev.belfry.http.Content;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import io.micrometer.observation.transport.RequestReplySenderContext;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a convention or a handler knows of one HTTP request. Its carrier is the headers to add. */
public final class CallContext
    extends RequestReplySenderContext<Map<String, String>, Response<Content>> {
  private final Request request;
  private volatile @Nullable Throwable failure;

  private final @Nullable Url base;
  private volatile boolean badStatus;

  CallContext(Request request, @Nullable Url base, Map<String, String> headers) {
    super((carrier, name, value) -> headers.put(name, value));
    this.request = request;
    this.base = base;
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

  /** Returns the declared path, after that of the base URL if the request lies below it. */
  Optional<String> route() {
    Url url = request.url();
    String path = base == null || !base.isSameOrigin(url) ? "" : base.path();
    String above = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    if (above.isEmpty() || !(url.path() + "/").startsWith(above + "/")) {
      return request.template();
    }
    return request
        .template()
        .map(own -> above + (own.isEmpty() || own.startsWith("/") ? "" : "/") + own);
  }

  boolean hasBadStatus() {
    return badStatus;
  }

  void noteBadStatus() {
    badStatus = true;
  }

  void failed(Throwable cause) {
    failure = cause;
  }
}
