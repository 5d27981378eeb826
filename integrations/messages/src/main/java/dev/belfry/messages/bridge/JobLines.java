package dev.belfry.messages.bridge;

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
 * The events that wait in a worker, in a line for each key and in the broker's order. A key's next
 * event starts only when the one before it is settled.
 */
public final class JobLines<J extends JobLines.Entry> {
  /** What waits in a line. */
  public interface Entry {
    /** Returns its place among all jobs. */
    long sequence();

    /** Returns what it waits in line by. */
    Object line();

    /**
     * Tells whether the next in its line must wait until it is settled, or only until it starts.
     */
    boolean holdsItsLine();
  }

  /** How often the lines that stand still are looked at again. */
  public static final long TICK_NANOS = MILLISECONDS.toNanos(10);

  /** A key that runs for longer than this counts as standing still. */
  private static final long SLOW_NANOS = MILLISECONDS.toNanos(100);

  private static final class Line<J> {
    final NavigableMap<Long, J> jobs = new TreeMap<>();
    @Nullable J running;
    long runningSince;

    /** Whether it is in {@code turns} or in {@code parked}. */
    boolean listed;
  }

  private record Turn<J>(long sequence, Line<J> line) {}

  // Guarded by this.
  private final Map<Object, Line<J>> lines = new HashMap<>();
  private final Queue<Turn<J>> turns =
      new PriorityQueue<>(Comparator.comparingLong(Turn::sequence));
  private final List<Line<J>> parked = new ArrayList<>();

  public synchronized void add(J job) {
    Line<J> line = lines.computeIfAbsent(job.line(), first -> new Line<>());
    line.jobs.put(job.sequence(), job);
    list(line);
  }

  public synchronized void addAll(List<J> jobs) {
    jobs.forEach(this::add);
  }

  private void list(Line<J> line) {
    if (!line.listed && line.running == null && !line.jobs.isEmpty()) {
      line.listed = true;
      turns.add(new Turn<>(line.jobs.firstKey(), line));
    }
  }

  /**
   * Takes the oldest job that may start. A line whose first must wait is parked until the next
   * tick.
   */
  public synchronized @Nullable J next(Predicate<J> mustWait) {
    for (Turn<J> turn = turns.poll(); turn != null; turn = turns.poll()) {
      Line<J> line = turn.line;
      J first = line.jobs.firstEntry().getValue();
      if (mustWait.test(first)) {
        parked.add(line);
        continue;
      }
      line.jobs.pollFirstEntry();
      line.listed = false;
      line.running = first;
      line.runningSince = System.nanoTime();
      if (!first.holdsItsLine()) {
        settled(first);
      }
      return first;
    }
    return null;
  }

  /** Lets the job's line go on. */
  public synchronized void settled(J job) {
    Line<J> line = lines.get(job.line());
    if (line != null && line.running == job) {
      line.running = null;
      if (line.jobs.isEmpty()) {
        lines.remove(job.line());
      }
      list(line);
    }
  }

  /** Puts a job back at the head of its line. */
  public synchronized void putBack(J job) {
    add(job);
    settled(job);
  }

  /** Tells whether some line is not known to be running or parked. */
  public synchronized boolean hasTurns() {
    return !turns.isEmpty();
  }

  /** Gives the parked lines another turn, and counts them. */
  public synchronized int unpark() {
    int count = parked.size();
    for (Line<J> line : parked) {
      line.listed = false;
      list(line);
    }
    parked.clear();
    return count;
  }

  /**
   * Like {@link #unpark}, but also settles what has hung, and returns the jobs that stand still.
   */
  public synchronized List<J> tick(Predicate<J> hung) {
    List<J> stuck = new ArrayList<>();
    parked.forEach(line -> stuck.addAll(line.jobs.values()));
    unpark();
    long now = System.nanoTime();
    for (Line<J> line : List.copyOf(lines.values())) {
      J running = line.running;
      if (running != null && hung.test(running)) {
        settled(running); // It has been offered to other workers, and may never end here.
      } else if (running != null && now - line.runningSince > SLOW_NANOS) {
        stuck.addAll(line.jobs.values());
      }
    }
    return stuck;
  }

  public synchronized boolean isEmpty() {
    return lines.isEmpty();
  }

  /** Takes out every job that is not running. */
  public synchronized List<J> takeWaiting() {
    List<J> waiting = new ArrayList<>();
    for (Line<J> line : lines.values()) {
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
