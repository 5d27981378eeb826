package dev.belfry.http.resource;

import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.hosting.BuiltInEmitter;
import dev.belfry.events.hosting.BuiltInRow;
import dev.belfry.events.hosting.BuiltInRow.Component;
import dev.belfry.http.Request;
import dev.belfry.http.ResourceEvent;
import dev.belfry.http.ResourceEvent.RequestFailed;
import dev.belfry.http.ResourceEvent.RequestFinished;
import dev.belfry.http.ResourceEvent.RequestStarted;
import dev.belfry.http.ResourceEvent.SettingChanged;
import dev.belfry.http.ResourceEvent.TokenExpired;
import dev.belfry.http.ResourceEvent.TokenExpiring;
import dev.belfry.http.access.Urls;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes a resource's events. */
public final class ResourcePublisher {
  private static final Row<RequestStarted, Void> STARTED =
      new BuiltInRow<>(
          "request.started",
          "A call has begun.",
          RequestStarted.class,
          List.of(
              new Component<>("id", long.class, RequestStarted::id),
              new Component<>("method", String.class, RequestStarted::method),
              new Component<>("url", String.class, RequestStarted::url)));

  private static final Row<RequestFinished, Void> FINISHED =
      new BuiltInRow<>(
          "request.finished",
          "A call was answered.",
          RequestFinished.class,
          List.of(
              new Component<>("id", long.class, RequestFinished::id),
              new Component<>("method", String.class, RequestFinished::method),
              new Component<>("url", String.class, RequestFinished::url),
              new Component<>("status", int.class, RequestFinished::status),
              new Component<>("time", Duration.class, RequestFinished::time)));

  private static final Row<RequestFailed, Void> FAILED =
      new BuiltInRow<>(
          "request.failed",
          "A call ended with no usable response.",
          RequestFailed.class,
          List.of(
              new Component<>("id", long.class, RequestFailed::id),
              new Component<>("method", String.class, RequestFailed::method),
              new Component<>("url", String.class, RequestFailed::url),
              new Component<>("cause", Throwable.class, RequestFailed::cause)));

  private static final Row<TokenExpiring, Void> EXPIRING =
      new BuiltInRow<>(
          "token.pending.expiration",
          "The token will soon expire.",
          TokenExpiring.class,
          List.of(new Component<>("expiry", Instant.class, TokenExpiring::expiry)));

  private static final Row<TokenExpired, Void> EXPIRED =
      new BuiltInRow<>(
          "token.expired",
          "The token has expired.",
          TokenExpired.class,
          List.of(new Component<>("expiry", Instant.class, TokenExpired::expiry)));

  private static final Map<String, Row<SettingChanged, Void>> UPDATES =
      Stream.of(
              "protocol",
              "host",
              "port",
              "path",
              "header",
              "query",
              "credentials",
              "userAgent",
              "timeout",
              "httpsOnly",
              "rules")
          .collect(
              Collectors.toMap(
                  setting -> setting, ResourcePublisher::update, (a, b) -> a, LinkedHashMap::new));

  private static final DispatchTable TABLE =
      new DispatchTable(
          ResourceEvent.class,
          "ResourceEvent",
          "",
          Stream.concat(
                  Stream.of(STARTED, FINISHED, FAILED, EXPIRING, EXPIRED),
                  UPDATES.values().stream())
              .toArray(Row<?, ?>[]::new));

  /** Over all resources, since several may share a bus. */
  private static final AtomicLong CALLS = new AtomicLong();

  private final BuiltInEmitter<ResourceEvent> emitter;
  private final boolean ownsBus;

  public ResourcePublisher(@Nullable Bus bus) {
    ownsBus = bus == null;
    emitter =
        new BuiltInEmitter<>(
            bus != null ? bus : Bus.builder().name("http").errorPolicy(ErrorPolicy.REPORT).build(),
            TABLE);
  }

  private static Row<SettingChanged, Void> update(String setting) {
    return new BuiltInRow<>(
        "update." + setting,
        "A setting has changed.",
        SettingChanged.class,
        List.of(
            new Component<>("name", String.class, SettingChanged::name),
            new Component<>("oldValue", String.class, SettingChanged::oldValue),
            new Component<>("newValue", String.class, SettingChanged::newValue)));
  }

  public Emitter<ResourceEvent> emitter() {
    return emitter;
  }

  /** Publishes the events of one call. */
  public final class CallNews {
    private final Request request;
    private long id;
    private boolean ended;

    private CallNews(Request request) {
      this.request = request;
    }

    public void started() {
      id = CALLS.incrementAndGet();
      emitter.publish(STARTED, () -> new RequestStarted(id, request.method(), url()));
    }

    public void finished(int status, Duration time) {
      ended = true;
      emitter.publish(
          FINISHED, () -> new RequestFinished(id, request.method(), url(), status, time));
    }

    /** Does nothing if the call has finished. */
    public void failed(Throwable cause) {
      if (!ended) {
        emitter.publish(FAILED, () -> new RequestFailed(id, request.method(), url(), cause));
      }
    }

    /** Reports a failure that the call survives. */
    public void survived(Object source, Throwable failure) {
      report(request, source, failure);
    }

    private String url() {
      return Urls.shown(request.url());
    }
  }

  public CallNews about(Request request) {
    return new CallNews(request);
  }

  public void tokenExpiring(Instant expiry) {
    emitter.publish(EXPIRING, () -> new TokenExpiring(expiry));
  }

  public void tokenExpired(Instant expiry) {
    emitter.publish(EXPIRED, () -> new TokenExpired(expiry));
  }

  public void changed(String setting, SettingChanged change) {
    emitter.publish(Objects.requireNonNull(UPDATES.get(setting)), () -> change);
  }

  public void report(Object subject, Object source, Throwable failure) {
    emitter.bus().report(new ListenerFailure(subject.toString(), source, failure));
  }

  public void close() {
    if (ownsBus) {
      emitter.bus().close();
    }
  }
}
