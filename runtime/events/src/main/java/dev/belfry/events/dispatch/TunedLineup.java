package dev.belfry.events.dispatch;

import dev.belfry.events.Event;
import dev.belfry.events.Results;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.FusedLinks;
import dev.belfry.events.listeners.ListenerLink;
import dev.belfry.events.report.EventReporter;
import dev.belfry.events.report.NestingGuard;
import dev.belfry.events.setup.BusSettings;
import dev.belfry.spi.Lineup;
import dev.belfry.spi.Row;
import dev.belfry.support.Answers;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Does around the direct calls of generated code just what the bus and the listeners need. */
public final class TunedLineup<P, L> extends Lineup<P, L> {
  /** One emit, if it has an {@code Event} or a place in the nesting guard. */
  private static final class State<P> extends Occurrence<P> {
    @Nullable Event<P> shared;
    NestingGuard.@Nullable Trail trail;

    State(EventEntry<P, ?> event) {
      super(event);
    }
  }

  private final EventEntry<P, L> event;

  /** Null unless the bus counts or guards its emits. */
  private final @Nullable EventReporter reporter;

  private final @Nullable NestingGuard guard;
  private final Supplier<@Nullable L>[] turns;

  /** For each turn the typed listener, or null if its listener takes an {@code Event}. */
  private final @Nullable Object[] typed;

  /** For each turn the object that was subscribed. */
  private final Object[] subscribed;

  private final boolean wantsPayload;

  private TunedLineup(EventEntry<P, L> event, Supplier<@Nullable L>[] turns) {
    this.event = event;
    BusSettings settings = event.parts().settings();
    this.reporter = settings.statistics() || settings.maxNesting() > 0 ? event.reporter() : null;
    this.guard = reporter == null ? null : reporter.bus().nesting();
    this.turns = turns;
    this.typed = new Object[turns.length];
    this.subscribed = new Object[turns.length];
    for (int turn = 0; turn < turns.length; turn++) {
      if (turns[turn] instanceof ListenerLink<?> link) {
        typed[turn] = link.typed();
        subscribed[turn] = Objects.requireNonNull(link.listener().subscribed());
      } else {
        typed[turn] = subscribed[turn] = Objects.requireNonNull(turns[turn].get());
      }
    }
    this.wantsPayload = Arrays.asList(typed).contains(null);
  }

  /** Typed as a {@code Lineup}, so that verifying the caller loads neither class. */
  public static <P, L> Lineup<P, L> of(EventEntry<P, L> event, Supplier<@Nullable L>[] turns) {
    return new TunedLineup<>(event, turns);
  }

  /**
   * Does what generated code does with a lineup, for an emitter that an earlier release generated.
   */
  public static <P, L> @Nullable Object emit(Lineup<P, L> lineup, Row<P, L> row, P payload) {
    Object emit = lineup.begin(lineup.wantsPayload() ? payload : null);
    Object first = null;
    int turn = 0;
    try {
      while (turn < lineup.size()) {
        L listener = lineup.at(turn++, emit);
        Object returned = listener == null ? null : row.call(listener, payload);
        first =
            first != null || returned == null ? first : Answers.of(returned, row.has(Row.OPTIONAL));
      }
    } catch (Throwable failure) {
      Object later = lineup.recover(payload, emit, turn, failure);
      first = first != null ? first : later;
    } finally {
      lineup.end(emit);
    }
    return first;
  }

  @Override
  public int size() {
    return typed.length;
  }

  @Override
  public boolean wantsPayload() {
    return wantsPayload;
  }

  @Override
  public @Nullable Object begin(@Nullable P payload) {
    State<P> state = payload == null && guard == null ? null : stateFor(payload);
    if (reporter != null) {
      reporter.countEmitted();
    }
    if (state != null && guard != null) {
      guard.set(state.trail);
    }
    return state;
  }

  private State<P> stateFor(@Nullable P payload) {
    State<P> state = new State<>(event);
    if (guard != null) {
      state.trail = guard.extend(event.name());
    }
    if (payload != null) {
      state.shared = EventValues.get().event(state, payload, true);
    }
    return state;
  }

  @Override
  @SuppressWarnings("unchecked") // The array holds what the links gave.
  public @Nullable L at(int turn, @Nullable Object emit) {
    if (turn >= typed.length || (emit != null && state(emit).isStopped())) {
      return null;
    }
    L listener = (L) typed[turn];
    if (listener == null) {
      giveEvent(turn, state(Objects.requireNonNull(emit)));
      return null;
    }
    return isStale() ? turns[turn].get() : listener;
  }

  // A listener that is not typed was subscribed as a consumer of the events it is linked to.
  @SuppressWarnings("unchecked")
  private void giveEvent(int turn, State<P> state) {
    if (isStale()
        && turns[turn] instanceof ListenerLink<?> link
        && link.listener().subscribed() == null) {
      link.passOver();
    } else {
      ((Consumer<Event<P>>) subscribed[turn]).accept(Objects.requireNonNull(state.shared));
    }
  }

  @SuppressWarnings("unchecked") // It is what begin returned.
  private State<P> state(Object emit) {
    return (State<P>) emit;
  }

  @Override
  @SuppressWarnings({"TypeParameterUnusedInFormals", "unchecked"}) // Typed listeners gave them.
  public <A> @Nullable A recover(P payload, @Nullable Object emit, int turn, Throwable failure) {
    end(emit); // Error listeners run outside the emit, and each further turn enters it again.
    State<P> state = emit == null ? new State<>(event) : state(emit);
    Results<Object> answers =
        new ImmediateDispatch<>(Delivery.resume(event, payload, state, state.shared, state.trail))
            .recover(FusedLinks.links(turns, turn - 1), subscribed[turn - 1], failure);
    return (A) answers.first().orElse(null);
  }

  @Override
  public void end(@Nullable Object emit) {
    if (guard != null && emit != null) {
      guard.set(Objects.requireNonNull(state(emit).trail).parent());
    }
  }
}
