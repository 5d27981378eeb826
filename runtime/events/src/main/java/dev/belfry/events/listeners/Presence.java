package dev.belfry.events.listeners;

import org.jspecify.annotations.Nullable;

/** What {@link Absences} and a {@link Swap} know of a listener. */
interface Presence {
  /** Returns its durable name, if it has one. */
  @Nullable String name();

  /** Returns the name of the plugin that it belongs to, if any. */
  @Nullable String plugin();

  /** Tells whether it is meant to go on hearing the event: it is neither a bridge nor a once. */
  boolean isLasting();

  boolean isInAView();

  boolean isActive();

  long lastEpoch();

  @Nullable String retirement();
}
