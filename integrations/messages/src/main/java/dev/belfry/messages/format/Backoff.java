package dev.belfry.messages.format;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The pauses between attempts. The last is repeated. */
public record Backoff(List<Duration> pauses) {
  public static final Backoff DEFAULT = doubling(Duration.ofMillis(100), Duration.ofSeconds(30));

  public static Backoff doubling(Duration first, Duration longest) {
    List<Duration> pauses = new ArrayList<>();
    for (Duration pause = first; pause.compareTo(longest) < 0; pause = pause.multipliedBy(2)) {
      pauses.add(pause);
    }
    pauses.add(longest);
    return new Backoff(pauses);
  }

  /** Returns the pause that follows an attempt, of which the first is number 1. */
  public Duration after(long attempt) {
    return pauses.get((int) Math.min(attempt, pauses.size()) - 1);
  }
}
