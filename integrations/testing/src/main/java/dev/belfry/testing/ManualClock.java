package dev.belfry.testing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A clock that moves only when it is told to. A resource's retries, tokens and cache follow it.
 *
 * <pre>{@code
 * ManualClock clock = new ManualClock();
 * Resource api = Resource.builder().clock(clock).build();
 * clock.advance(Duration.ofMinutes(5));
 * }</pre>
 */
public final class ManualClock extends Clock {
  private final AtomicReference<Instant> now;
  private final ZoneId zone;

  /** Makes a clock that stands at the start of 2030, in UTC. */
  public ManualClock() {
    this(Instant.parse("2030-01-01T00:00:00Z"));
  }

  /** Makes a clock that stands at a time, in UTC. */
  public ManualClock(Instant start) {
    this(new AtomicReference<>(Objects.requireNonNull(start)), ZoneOffset.UTC);
  }

  private ManualClock(AtomicReference<Instant> now, ZoneId zone) {
    this.now = now;
    this.zone = zone;
  }

  /** Moves it on, or back if the time is negative. */
  public void advance(Duration time) {
    now.updateAndGet(instant -> instant.plus(time));
  }

  /**
   * Moves it on in steps until a future has ended, and returns its value. This is the way past a
   * call's pause, which begins on another thread at a moment that a test cannot know.
   *
   * @throws java.util.concurrent.CompletionException if the future fails
   * @throws AssertionError if it has not ended after five seconds of real time
   */
  public <T extends @Nullable Object> T advanceUntilDone(
      CompletableFuture<T> future, Duration step) {
    Instant start = instant();
    long deadline = System.nanoTime() + SECONDS.toNanos(5);
    while (!future.isDone()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError(
            "The future has not ended, though the clock has moved by "
                + Duration.between(start, instant())
                + ".");
      }
      advance(step);
      LockSupport.parkNanos(MILLISECONDS.toNanos(10)); // A resource reads a clock every 5 ms.
    }
    return future.join();
  }

  @Override
  public Instant instant() {
    return Objects.requireNonNull(now.get());
  }

  @Override
  public ZoneId getZone() {
    return zone;
  }

  /** Returns a clock in another zone, which moves with this one. */
  @Override
  public ManualClock withZone(ZoneId other) {
    return new ManualClock(now, other);
  }
}
