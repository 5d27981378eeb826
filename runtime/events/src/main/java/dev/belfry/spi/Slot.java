package dev.belfry.spi;

import dev.belfry.events.Results;
import dev.belfry.support.Answers;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One event's listeners on one bus. On the tuned path {@link #tuned} or {@link #lineup} has them
 * ready, and the generated method calls them itself. The other methods are the general path.
 *
 * @param <P> the event's payload record
 * @param <L> its typed listener
 */
public abstract class Slot<P, L> {
  private volatile @Nullable Snapshot<L> tuned;
  private volatile @Nullable Lineup<P, L> lineup;

  /** Makes a slot that takes the general path. */
  protected Slot() {}

  /** Returns the listeners, or null unless they are all typed and the emit needs nothing else. */
  public final @Nullable Snapshot<L> tuned() {
    return tuned;
  }

  /** Replaces the snapshot with one of these links, each of which gives null once it is closed. */
  protected final void tune(Supplier<@Nullable L> @Nullable [] links) {
    Snapshot<L> old = tuned;
    if (old != null) {
      old.markStale();
    }
    tuned = links == null ? null : new Snapshot<>(links);
  }

  /**
   * Returns the listeners, or null if a small snapshot has them or the event takes the general
   * path.
   */
  public final @Nullable Lineup<P, L> lineup() {
    return lineup;
  }

  /** Replaces the lineup. */
  protected final void lineUp(@Nullable Lineup<P, L> next) {
    Lineup<P, L> old = lineup;
    if (old != null) {
      old.markStale();
    }
    lineup = next;
  }

  /** Returns the links that a snapshot was made from. */
  protected final Supplier<@Nullable L>[] links(Snapshot<L> snapshot) {
    return snapshot.links();
  }

  /** Returns the answer so far, or else {@code next} if that is one. */
  public final <A> @Nullable A first(@Nullable A answer, @Nullable A next) {
    return answer == null && isAnswer(next) ? next : answer;
  }

  /** Returns the answer so far, or else what {@code next} holds. */
  @SuppressWarnings("NullableOptional") // A listener may return null all the same.
  public final <A> @Nullable A firstPresent(
      @Nullable A answer, @Nullable Optional<? extends A> next) {
    return answer == null && next != null ? next.orElse(null) : answer;
  }

  /** Tells whether a listener that returned {@code value} has answered. */
  protected static boolean isAnswer(@Nullable Object value) {
    return Answers.isAnswer(value);
  }

  /** Delivers the event, and returns the first answer or null. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // The generated caller knows the type.
  public abstract <A> @Nullable A emit(P payload);

  /** Delivers the event, and returns every answer. */
  public abstract <A> Results<A> collect(P payload);

  /** Calls the listeners of an event that returns a stage, and gathers their answers later. */
  public abstract <A> CompletableFuture<Results<A>> collectLater(P payload);

  /** Like {@link #collectLater}, but gives only the first answer, or null. */
  public final <A> CompletableFuture<A> emitLater(P payload) {
    return this.<A>collectLater(payload).thenApply(answers -> answers.first().orElse(null));
  }

  /** Queues the event. The future holds its {@link Results}, or null if it is a void event. */
  public abstract <R> CompletableFuture<R> enqueue(P payload);

  /**
   * Takes over from a generated method whose listener threw: applies the error policy, runs the
   * listeners from {@code turn} on, and returns the first of their answers or null.
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // The generated caller knows the type.
  public abstract <A> @Nullable A recover(
      P payload, Snapshot<L> listeners, int turn, L listener, Throwable failure);
}
