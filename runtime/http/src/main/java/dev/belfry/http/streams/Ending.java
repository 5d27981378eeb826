package dev.belfry.http.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.BodyException;
import dev.belfry.http.ServerEvent;
import dev.belfry.http.access.StreamSettings;
import dev.belfry.support.Wording;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Knows the events that end one stream, well or badly, and whether the good end has come. */
final class Ending {
  private final StreamSource source;
  private final StreamSettings settings;
  private final byte @Nullable [] sentinel;
  private String lastName = "message";
  private boolean reached;

  Ending(StreamSource source, StreamSettings settings) {
    this.source = source;
    this.settings = settings;
    this.sentinel = settings.until() == null ? null : settings.until().getBytes(UTF_8);
  }

  /** Tells whether an event is the sentinel, and throws if it means failure. */
  boolean isAt(ServerEvent<byte[]> event) {
    if (settings.failOn().contains(event.name())) {
      throw source.errorEvent(event.name(), event.data());
    }
    lastName = event.name();
    reached = Arrays.equals(event.data(), sentinel);
    return reached;
  }

  boolean isReached() {
    return reached;
  }

  /** Throws unless a stream may end here. */
  void check() {
    if (settings.until() != null && !reached) {
      throw new BodyException(
          source.request()
              + " was answered with a stream that ended without its "
              + Wording.quote(settings.until())
              + "."
              + (lastName.equals("message")
                  ? ""
                  : " Its last event was "
                      + Wording.quote(lastName)
                      + ". If that means failure, name it in failOn."),
          null);
    }
  }
}
