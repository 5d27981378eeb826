package dev.belfry.events.queue;

import java.util.List;
import java.util.concurrent.Executor;

/** A task that notes what becomes of it. */
public final class Job implements Task, Task.Subject {
  private final String name;
  private final List<String> log;
  private final Runnable work;
  private final long epoch = Cutoff.epochHere();

  public Job(String name, List<String> log, Runnable work) {
    this.name = name;
    this.log = log;
    this.work = work;
  }

  /** Makes a group that nobody looks after. */
  public static QueueGroup group(int capacity, QueueLimit.WhenFull whenFull, Executor executor) {
    return new QueueGroup(
        "test",
        new QueueLimit(capacity, whenFull),
        executor,
        new QueueGroup.Observer() {
          @Override
          public void taskAdded() {}

          @Override
          public void shutDown() {}
        });
  }

  @Override
  public Subject subject() {
    return this;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long epoch() {
    return epoch;
  }

  @Override
  public void countQueued(int change) {}

  @Override
  public void begin() {}

  @Override
  public void run() {
    log.add("ran " + name);
    work.run();
  }

  @Override
  public void fail(Throwable cause) {
    log.add("failed " + name + ": " + cause.getMessage());
  }

  @Override
  public void abandon(Losses losses) {
    losses.add(this);
    losses.later(() -> log.add("lost " + name + ": " + losses.reason()));
  }

  @Override
  public void cutShort(Losses losses) {}

  @Override
  public RuntimeException refuse(String reason, Throwable cause) {
    return new IllegalStateException(reason, cause);
  }
}
