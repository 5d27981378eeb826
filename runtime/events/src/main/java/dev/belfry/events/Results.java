package dev.belfry.events;

import java.util.AbstractList;
import java.util.List;
import java.util.Optional;
import java.util.RandomAccess;

/**
 * The answers to one emit, in listener order, as an unmodifiable list. A listener that returns null
 * or an empty {@code Optional} has not answered, and has no place in it.
 *
 * @param <T> the type of an answer
 */
public final class Results<T> extends AbstractList<T> implements RandomAccess {
  private static final Results<Object> NONE = new Results<>(List.of());

  static final Results<Object> DROPPED = new Results<>(List.of());

  private final List<T> answers;

  private Results(List<T> answers) {
    this.answers = answers;
  }

  static Results<Object> of(List<Object> answers) {
    return answers.isEmpty() ? NONE : new Results<>(answers);
  }

  /** Tells whether no listener was asked, because the bus was {@linkplain Bus#pause paused}. */
  @SuppressWarnings("ReferenceEquality") // As a list it equals any other that is empty.
  public boolean dropped() {
    return this == DROPPED;
  }

  /** Returns the first answer, if there is one. */
  public Optional<T> first() {
    return answers.isEmpty() ? Optional.empty() : Optional.of(answers.get(0));
  }

  /** Returns the last answer, if there is one. */
  public Optional<T> last() {
    return answers.isEmpty() ? Optional.empty() : Optional.of(answers.get(answers.size() - 1));
  }

  @Override
  public T get(int index) {
    return answers.get(index);
  }

  @Override
  public int size() {
    return answers.size();
  }
}
