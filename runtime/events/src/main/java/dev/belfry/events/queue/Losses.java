package dev.belfry.events.queue;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is given up for one reason. It is counted under the locks, and reported once those are
 * released, since a report runs users' code.
 */
public final class Losses {
  private final String reason;
  private final @Nullable Throwable cause;
  private final Set<Task.Subject> subjects = new LinkedHashSet<>();
  private final List<Runnable> reports = new ArrayList<>();

  public Losses(String reason, @Nullable Throwable cause) {
    this.reason = reason;
    this.cause = cause;
  }

  public String reason() {
    return reason;
  }

  public @Nullable Throwable cause() {
    return cause;
  }

  public void add(Task.Subject subject) {
    subjects.add(subject);
  }

  /** Leaves a step for {@link #report}. */
  public void later(Runnable step) {
    reports.add(step);
  }

  /** Takes the steps that were left. */
  public void report() {
    reports.forEach(Runnable::run);
  }

  /** Returns each subject that was added, once. */
  public List<Task.Subject> subjects() {
    return List.copyOf(subjects);
  }

  /** Says how many of the subjects have each name. */
  public static Map<String, Long> tally(Collection<? extends Task.Subject> subjects) {
    return subjects.stream()
        .collect(Collectors.groupingBy(Task.Subject::name, TreeMap::new, Collectors.counting()));
  }
}
