package dev.belfry.messages.bridge;

import dev.belfry.messages.format.Retries;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a message turns out to be. */
public sealed interface Reading {
  /**
   * One that this bus or its group has heard where it was emitted, or an event that it does not
   * know.
   */
  record NotForUs() implements Reading {}

  /** One that no attempt here could read. {@code newer} says that a later version wrote it. */
  record Unreadable(SharedEvent nearest, Throwable cause, boolean newer) implements Reading {
    public String problem() {
      return Retries.unreadable(cause);
    }
  }

  /** One that can be delivered. {@code source} names its sender. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Ready(
      SharedEvent event,
      @Nullable String source,
      @Nullable String id,
      @Nullable Object[] args,
      Map<String, String> trace)
      implements Reading {
    /** Returns what its deliveries share, or null if this bus has emitted it. */
    public @Nullable String identity(String knownId) {
      if (event.format.source().equals(source)) {
        return null;
      }
      // Belfry's ids are unique whoever sends them. Another producer's are so only among its own.
      return source == null || (source.startsWith("urn:uuid:") && startsWithAUuid(knownId))
          ? knownId
          : source + " " + knownId;
    }

    private static boolean startsWithAUuid(String id) {
      return id.length() > 37
          && id.charAt(8) == '-'
          && id.charAt(23) == '-'
          && id.charAt(36) == '-';
    }
  }
}
