package dev.belfry.messages.format;

import dev.belfry.events.access.EventValues;
import dev.belfry.messages.FinalFailureException;
import dev.belfry.support.Futures;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a message is tried again, and when it becomes a dead letter. */
public final class Retries {
  /** With the default backoff this lasts nearly 16 minutes. */
  public static final int DEFAULT_DELIVERIES = 40;

  /** How often an event may be left unfinished, after a first time that is not counted. */
  public static final int MOST_UNFINISHED = 3;

  /** How often an event is offered for a newer worker, which takes about 15 minutes. */
  public static final int MOST_OFFERS = 400;

  /** How long an event is held for a listener that is away. */
  public static final Duration DEFAULT_GRACE = Duration.ofSeconds(5);

  /** The pause after a failure that is not the event's own. */
  public static final Duration SOON = Duration.ofSeconds(1);

  public static final String DIED =
      "was given up, because its process died or hung each time that it was delivered";
  public static final String NOT_TAKEN = "is for a newer worker, and none has taken it";

  private static final Backoff OFFERS =
      Backoff.doubling(Duration.ofMillis(10), Duration.ofMillis(2500));

  private Retries() {}

  /** Why a delivery did not succeed. Unless a listener failed, the bus itself did not take it. */
  public record Failure(Throwable cause, boolean ofAListener) {
    /** Reads what a delivery's future has failed with. */
    public static Failure of(String event, Throwable thrown) {
      Throwable cause = Futures.unwrap(thrown);
      // A listener may throw the drop of another event, which it has emitted.
      return new Failure(cause, !EventValues.get().isDropOf(event, cause));
    }

    /** Reads what was thrown before there was a future, as by a bus that is closed. */
    public static Failure atOnce(Throwable thrown) {
      return new Failure(thrown, !(thrown instanceof IllegalStateException));
    }

    /** Returns the count of failures with this one. */
    public int addedTo(int failures) {
      return failures + (ofAListener ? 1 : 0);
    }

    public Duration pause(Backoff backoff, int failures) {
      return ofAListener ? backoff.after(failures) : SOON;
    }

    public String givenUpAfter(long deliveries) {
      return isFinal()
          ? "was given up, because a listener's failure is final: " + finalOne(cause)
          : "was given up after " + deliveries + " deliveries: " + cause;
    }

    public boolean isFinal() {
      return Retries.isFinal(cause);
    }
  }

  /** Tells whether a listener has said by this that trying again would not help. */
  public static boolean isFinal(Throwable failure) {
    return finalOne(failure) != null;
  }

  /** A chain of causes may be a ring. */
  private static @Nullable Throwable finalOne(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(100)
        .filter(FinalFailureException.class::isInstance)
        .findFirst()
        .orElse(null);
  }

  public static Duration pauseAfterOffer(long offers) {
    return OFFERS.after(1 + offers / 3);
  }

  /** Says why a message cannot be read. */
  public static String unreadable(Throwable cause) {
    return "cannot be read: " + (cause instanceof IOException ? cause.getMessage() : cause);
  }

  /** Checks a user's limit on deliveries. */
  public static int deliveries(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("The number of deliveries must be at least 1.");
    }
    return count;
  }

  /** Checks a user's pauses. */
  public static Backoff backoff(Duration first, Duration longest) {
    return Backoff.doubling(
        time(first, 1, "first pause"), time(longest, first.toMillis(), "longest pause"));
  }

  /** Checks a user's length of time. */
  public static Duration time(@Nullable Duration time, long leastMillis, String what) {
    if (time == null
        || time.isNegative()
        || time.toDays() >= 3650
        || time.toMillis() < leastMillis) {
      throw new IllegalArgumentException(
          "The " + what + " must be at least " + leastMillis + " ms, and under 10 years.");
    }
    return time;
  }
}
