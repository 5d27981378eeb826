package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The events that wait in a worker, in a line for each key and in the stream's order. A key's next
 * event starts only when the one before it is settled. Those with no key do not wait for each
 * other.
 */
final class JobLines {
  /** How often the lines that stand still are looked at again. */
  static final long TICK_NANOS = MILLISECONDS.toNanos(10);

  /** A key that runs for longer than this counts as standing still. */
  private static final long SLOW_NANOS = MILLISECONDS.toNanos(100);

  private static final class Line {
    final NavigableMap<Long, Job> jobs = new TreeMap<>();
    @Nullable Job running;
    long runningSince;

    /** Whether it is in {@code turns} or in {@code parked}. */
    boolean listed;
  }

  private record Turn(long sequence, Line line) {}

  // Guarded by this.
  private final Map<Object, Line> lines = new HashMap<>();
  private final Queue<Turn> turns = new PriorityQueue<>(Comparator.comparingLong(Turn::sequence));
  private final List<Line> parked = new ArrayList<>();

  synchronized void add(Job job) {
    Line line = lines.computeIfAbsent(job.line(), first -> new Line());
    line.jobs.put(job.held.sequence, job);
    list(line);
  }

  private void list(Line line) {
    if (!line.listed && line.running == null && !line.jobs.isEmpty()) {
      line.listed = true;
      turns.add(new Turn(line.jobs.firstKey(), line));
    }
  }

  /**
   * Takes the oldest job that may start. A line whose first must wait is parked until the next
   * tick.
   */
  synchronized @Nullable Job next(Predicate<Job> mustWait) {
    for (Turn turn = turns.poll(); turn != null; turn = turns.poll()) {
      Line line = turn.line;
      Job first = line.jobs.firstEntry().getValue();
      if (mustWait.test(first)) {
        parked.add(line);
        continue;
      }
      line.jobs.pollFirstEntry();
      line.listed = false;
      line.running = first;
      line.runningSince = System.nanoTime();
      if (first.key == null) {
        settled(first);
      }
      return first;
    }
    return null;
  }

  /** Lets the job's line go on. */
  synchronized void settled(Job job) {
    Line line = lines.get(job.line());
    if (line != null && line.running == job) {
      line.running = null;
      if (line.jobs.isEmpty()) {
        lines.remove(job.line());
      }
      list(line);
    }
  }

  /** Puts a job back at the head of its line. */
  synchronized void putBack(Job job) {
    add(job);
    settled(job);
  }

  /** Gives the parked lines another turn, and returns the jobs in all lines that stand still. */
  synchronized List<Job> tick() {
    List<Job> stuck = new ArrayList<>();
    for (Line line : parked) {
      stuck.addAll(line.jobs.values());
      line.listed = false;
      list(line);
    }
    parked.clear();
    long now = System.nanoTime();
    for (Line line : List.copyOf(lines.values())) {
      Job running = line.running;
      if (running != null && running.held.hung) {
        settled(running); // It has been offered to other workers, and may never end here.
      } else if (running != null && now - line.runningSince > SLOW_NANOS) {
        stuck.addAll(line.jobs.values());
      }
    }
    return stuck;
  }

  synchronized boolean isEmpty() {
    return lines.isEmpty();
  }

  /** Takes out every job that is not running. */
  synchronized List<Job> takeWaiting() {
    List<Job> waiting = new ArrayList<>();
    for (Line line : lines.values()) {
      waiting.addAll(line.jobs.values());
      line.jobs.clear();
      line.listed = false;
    }
    lines.values().removeIf(line -> line.running == null);
    turns.clear();
    parked.clear();
    return waiting;
  }
}
