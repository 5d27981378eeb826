package dev.belfry.messages.bridge;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A kind of broker, as the shared code needs to know it.
 *
 * @param name such as NATS
 * @param keyed whether a message needs the text of its key
 */
public record Medium(String name, boolean keyed, Failures failures) {
  /** Makes the bridge's own exception, about a subject or a topic. */
  public interface Failures {
    RuntimeException of(String address, String problem, @Nullable Throwable cause);
  }

  public void warn(String message) {
    System.getLogger("dev.belfry." + name.toLowerCase(Locale.ROOT))
        .log(System.Logger.Level.WARNING, message);
  }
}
