package dev.belfry.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the history knows of an event beside its payload. Every form of the event shares it. */
final class Stamp<P> {
  /** The view that the event was emitted through, if any. */
  final @Nullable Lease lease;

  /** What the history keeps in place of the payload, if not that itself. */
  final @Nullable P standIn;

  long sequence;
  @Nullable Instant time;

  /** The order of the listener that stopped the event. Those from there on did not hear it. */
  volatile long stoppedAt = Long.MAX_VALUE;

  /** For a sticky event that was stopped: the value that those listeners heard last. */
  volatile @Nullable Event<?> earlier;

  Stamp(@Nullable Lease lease, @Nullable P standIn) {
    this.lease = lease;
    this.standIn = standIn;
  }
}
