package dev.belfry.events;

import dev.belfry.events.names.NameSyntax;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Bus.Builder} has been told; a bus has a copy that never changes. Null stands for a
 * default, so that a plain bus starts without loading the classes of features that it does not use.
 */
final class Settings implements Cloneable {
  String name = "default";
  boolean lenient;
  @Nullable NameSyntax syntax;
  @Nullable ErrorPolicy errorPolicy;

  boolean asynchronous;
  @Nullable Executor executor;
  int capacity = 8192;
  @Nullable Overflow overflow;
  @Nullable ContextHook context;
  @Nullable Duration closeTimeout;

  int history;
  boolean copies;
  @Nullable Copier copier;
  boolean statistics;
  int maxNesting;
  @Nullable Clock clock;

  NameSyntax syntax() {
    return syntax != null ? syntax : NameSyntax.STANDARD;
  }

  Clock clock() {
    return clock != null ? clock : Clock.systemUTC();
  }

  Copier copier() {
    return copier != null ? copier : Copier.standard();
  }

  Duration closeTimeout() {
    return closeTimeout != null ? closeTimeout : Duration.ofSeconds(5);
  }

  Settings copy() {
    try {
      return (Settings) clone();
    } catch (Exception impossible) { // Naming the exact class would load it at start-up.
      throw new IllegalStateException(impossible);
    }
  }
}
