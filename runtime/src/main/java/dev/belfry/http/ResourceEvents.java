package dev.belfry.http;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.builtin.BuiltInEmitter;
import dev.belfry.events.builtin.BuiltInRow;
import dev.belfry.events.builtin.BuiltInRow.Component;
import dev.belfry.http.ResourceEvent.RequestFailed;
import dev.belfry.http.ResourceEvent.RequestFinished;
import dev.belfry.http.ResourceEvent.RequestStarted;
import dev.belfry.http.ResourceEvent.SettingChanged;
import dev.belfry.http.ResourceEvent.TokenExpired;
import dev.belfry.http.ResourceEvent.TokenExpiring;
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
final class ResourceEvents {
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
                  setting -> setting, ResourceEvents::update, (a, b) -> a, LinkedHashMap::new));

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

  final BuiltInEmitter<ResourceEvent> emitter;
  private final boolean ownsBus;

  ResourceEvents(@Nullable Bus bus) {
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

  void started(CallState call) {
    call.id = CALLS.incrementAndGet();
    emitter.publish(STARTED, () -> new RequestStarted(call.id, call.request.method(), url(call)));
  }

  void finished(CallState call, int status) {
    call.announced = true;
    emitter.publish(
        FINISHED,
        () ->
            new RequestFinished(call.id, call.request.method(), url(call), status, call.elapsed()));
  }

  void failed(CallState call, Throwable cause) {
    if (!call.announced) {
      emitter.publish(
          FAILED, () -> new RequestFailed(call.id, call.request.method(), url(call), cause));
    }
  }

  private static String url(CallState call) {
    return Request.shown(call.request.url());
  }

  void tokenExpiring(Instant expiry) {
    emitter.publish(EXPIRING, () -> new TokenExpiring(expiry));
  }

  void tokenExpired(Instant expiry) {
    emitter.publish(EXPIRED, () -> new TokenExpired(expiry));
  }

  void changed(String setting, SettingChanged change) {
    emitter.publish(Objects.requireNonNull(UPDATES.get(setting)), () -> change);
  }

  void report(Object subject, Object source, Throwable failure) {
    emitter.bus().report(new ListenerFailure(subject.toString(), source, failure));
  }

  void close() {
    if (ownsBus) {
      emitter.bus().close();
    }
  }
}
