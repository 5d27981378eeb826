package dev.belfry.http;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** A call that failed. Its message names the request, but neither its query nor its headers. */
public class HttpException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ConcurrentSkipListMap<String, String> context = new ConcurrentSkipListMap<>();

  /** Makes an exception, with no cause. */
  public HttpException(String message) {
    super(message);
  }

  /** Makes an exception. */
  public HttpException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Returns what interceptors have {@linkplain Interceptor.Chain#note noted} about the call. */
  public final Map<String, String> context() {
    return Collections.unmodifiableMap(context);
  }

  final void addContext(Map<String, String> notes) {
    context.putAll(notes);
  }

  /** Returns the message, followed by any {@link #context}. */
  @Override
  public String getMessage() {
    return super.getMessage() + (context.isEmpty() ? "" : " " + context);
  }
}
