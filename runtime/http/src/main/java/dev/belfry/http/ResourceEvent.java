package dev.belfry.http;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a resource publishes through {@link Resource#events}. No event holds a secret: a URL comes
 * without its query, and a secret setting's value is {@code ***}.
 *
 * <pre>{@code
 * api.events().on("update.*", event -> log(event.name(), event.payload()));
 * api.events().on(RequestFailed.class, event -> alert(event.payload().cause()));
 * }</pre>
 */
public sealed interface ResourceEvent {
  /**
   * {@code request.started}: a call has begun.
   *
   * @param id the call's number, which its last event has too
   * @param method its method
   * @param url its URL, without the query
   */
  record RequestStarted(long id, String method, String url) implements ResourceEvent {}

  /**
   * {@code request.finished}: a call was answered, with any status.
   *
   * @param id the call's number
   * @param method its method
   * @param url its URL, without the query
   * @param status the response's status
   * @param time how long it took; for a streamed body, until the stream was handed over
   */
  record RequestFinished(long id, String method, String url, int status, Duration time)
      implements ResourceEvent {}

  /**
   * {@code request.failed}: a call ended with no usable response.
   *
   * @param id the call's number
   * @param method its method
   * @param url its URL, without the query
   * @param cause what its caller got
   */
  record RequestFailed(long id, String method, String url, Throwable cause)
      implements ResourceEvent {}

  /**
   * {@code token.pending.expiration}: the token will soon expire.
   *
   * @param expiry when it does
   */
  record TokenExpiring(Instant expiry) implements ResourceEvent {}

  /**
   * {@code token.expired}: the token has expired, and is no longer sent.
   *
   * @param expiry when it did
   */
  record TokenExpired(Instant expiry) implements ResourceEvent {}

  /**
   * A setting has changed. The event is {@code update.} and one of {@code protocol}, {@code host},
   * {@code port}, {@code path}, {@code header}, {@code query}, {@code credentials}, {@code
   * userAgent}, {@code timeout}, {@code httpsOnly} and {@code rules}.
   *
   * @param name the header, in lower case, or the query parameter; else the setting
   * @param oldValue what it was, or null if it was not set
   * @param newValue what it is, or null if it is no longer set
   */
  record SettingChanged(String name, @Nullable String oldValue, @Nullable String newValue)
      implements ResourceEvent {}
}
