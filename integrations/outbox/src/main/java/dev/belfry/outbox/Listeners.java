package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.belfry.codec.Codec;
import dev.belfry.events.ListenerFailure;
import dev.belfry.events.Relay;
import dev.belfry.messages.format.DurableEvent;
import dev.belfry.messages.format.Envelope;
import dev.belfry.messages.format.EventFormat;
import dev.belfry.messages.format.Retries;
import dev.belfry.messages.format.Retries.Failure;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a stored event, takes it to this process's listeners, and judges the outcome. */
final class Listeners {
  /** How soon an event that is held for a listener is looked at again. */
  private static final Duration HELD_FOR = Duration.ofMillis(100);

  private final Map<String, EventFormat> formats;
  private final Map<String, DurableEvent> durable = new HashMap<>();
  private final List<Relay> relays;
  private final Codec codec;
  private final Settings settings;

  Listeners(Map<String, EventFormat> formats, Codec codec, Settings settings) {
    this.formats = formats;
    this.relays = formats.values().stream().map(EventFormat::relay).distinct().toList();
    this.codec = codec;
    this.settings = settings;
    formats.forEach(
        (name, format) ->
            durable.put(
                name,
                new DurableEvent(
                    format.relay(),
                    name,
                    settings.grace(),
                    Retries::isFinal,
                    news -> report(name, "In the outbox, " + news + ".", null))));
  }

  /**
   * With no listener at all the application is starting or ending, and events would be lost on it.
   */
  boolean areReady() {
    return relays.stream().anyMatch(Relay::isHeard) && relays.stream().allMatch(Relay::isOpen);
  }

  /** Returns a future that gives null if every listener has finished. It never fails. */
  CompletableFuture<@Nullable FailedAttempt> deliver(StoredEvent event) {
    if (event.unfinished() >= Retries.MOST_UNFINISHED) {
      return completedFuture(FailedAttempt.dead(event, Retries.DIED, null));
    }
    EventFormat format = formats.get(event.name());
    DurableEvent target = durable.get(event.name());
    if (target != null && target.isHeld()) {
      return completedFuture(held(event));
    }
    boolean newer = false;
    String id;
    Map<String, String> trace;
    @Nullable Object[] args;
    try {
      Envelope envelope =
          new Envelope(
              Objects.requireNonNull(event.message()).getBytes(UTF_8), header -> null, codec);
      if (format == null || target == null) {
        checkType(event, envelope.attribute("type"));
        return completedFuture(offer(event));
      }
      newer = format.schema().isOlderThan(envelope.version());
      checkType(event, format.typeOf(envelope));
      id = Objects.requireNonNullElse(envelope.attribute("id"), "row-" + event.id());
      args = format.decode(envelope);
      trace = format.traces().of(envelope);
    } catch (IOException | RuntimeException | Error e) {
      return completedFuture(
          newer ? offer(event) : FailedAttempt.dead(event, Retries.unreadable(e), e));
    }
    return deliver(
        event,
        format,
        trace,
        () ->
            target.deliver(
                args,
                id,
                event.failures() + 1,
                event.finished(),
                new DurableEvent.Source(false, id, this, event.id())));
  }

  private CompletableFuture<@Nullable FailedAttempt> deliver(
      StoredEvent event,
      EventFormat format,
      Map<String, String> trace,
      Supplier<CompletableFuture<Optional<Relay.Attempt>>> start) {
    try {
      return format
          .traces()
          .attempt(trace, start)
          .thenApply(attempt -> attempt.isEmpty() ? held(event) : judge(event, attempt.get()))
          .exceptionally(e -> undelivered(event, Futures.unwrap(e)));
    } catch (Throwable e) {
      return completedFuture(undelivered(event, e));
    }
  }

  private @Nullable FailedAttempt undelivered(StoredEvent event, Throwable cause) {
    report(event.name(), "Stored event " + event.id() + " was not delivered: " + cause, cause);
    return failed(event, event.finished(), Failure.atOnce(cause));
  }

  private static void checkType(StoredEvent event, @Nullable String type) throws IOException {
    if (!event.name().equals(type)) {
      throw new IOException("its type is '" + type + "', and not its row's");
    }
  }

  private static FailedAttempt held(StoredEvent event) {
    return new FailedAttempt(
        event,
        event.failures(),
        event.offers(),
        event.finished(),
        HELD_FOR,
        "waits for a listener",
        null);
  }

  private @Nullable FailedAttempt judge(StoredEvent event, Relay.Attempt attempt) {
    Throwable failure = attempt.failure();
    return failure == null
        ? null
        : failed(event, attempt.finished(), Failure.of(event.name(), failure));
  }

  private FailedAttempt failed(StoredEvent event, Set<String> finished, Failure failure) {
    int failures = failure.addedTo(event.failures());
    boolean last = failure.isFinal() || failures >= settings.maxDeliveries();
    return new FailedAttempt(
        event,
        failures,
        event.offers(),
        finished,
        last ? null : failure.pause(settings.backoff(), failures),
        last ? failure.givenUpAfter(failures) : "failed: " + failure.cause(),
        failure.cause());
  }

  /** Leaves an event to an instance that knows it, whether or not its version was raised. */
  private static FailedAttempt offer(StoredEvent event) {
    int offers = event.offers() + 1;
    return offers >= Retries.MOST_OFFERS
        ? FailedAttempt.dead(event, Retries.NOT_TAKEN, null)
        : new FailedAttempt(
            event,
            event.failures(),
            offers,
            event.finished(),
            Retries.pauseAfterOffer(offers),
            "waits for a newer worker",
            null);
  }

  /**
   * Tells the error listeners of an event's bus, or of every bus if the event is not known here.
   */
  void report(String event, String message, @Nullable Throwable cause) {
    ListenerFailure failure =
        new ListenerFailure(event, "the outbox", new OutboxException(message, cause));
    EventFormat known = formats.get(event);
    Set<String> told = new HashSet<>();
    (known != null ? List.of(known) : formats.values())
        .stream()
            .filter(format -> told.add(format.relay().origin()))
            .forEach(format -> format.schema().bus().report(failure));
  }
}
