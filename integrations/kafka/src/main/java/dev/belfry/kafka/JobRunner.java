package dev.belfry.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.messages.bridge.Deliveries;
import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Reading;
import dev.belfry.messages.bridge.Reading.Ready;
import dev.belfry.messages.bridge.Reception;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.format.Backoff;
import dev.belfry.messages.format.Retries.Failure;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Makes jobs of records, and takes each to its listeners until it has finished or is a dead letter.
 * A job is tried again in this worker's hands, at the head of its line.
 */
final class JobRunner {
  final Workers workers;
  private final Records records;
  private final Deliveries deliveries;
  private final DeadLetters deadLetters;
  private final WorkerOptions options;
  private final AtomicBoolean toldOfAClosedBus = new AtomicBoolean();

  private volatile boolean lettersRefused;

  /** The polling thread's own. */
  private long sequence;

  JobRunner(Reception reception, Records records, DeadLetters deadLetters, WorkerOptions options) {
    this.records = records;
    this.deliveries = new Deliveries(reception, options.grace());
    this.deadLetters = deadLetters;
    this.options = options;
    this.workers = new Workers(options.concurrency(), this::mustWait, this::start);
  }

  /** Says why jobs stand still, if they do. */
  Optional<String> trouble() {
    if (toldOfAClosedBus.get()) {
      return Optional.of("the bus is closed");
    }
    return lettersRefused ? Optional.of("a dead letter cannot be stored") : Optional.empty();
  }

  /** See {@link Partition.Reader}. */
  @Nullable Job read(Partition partition, ConsumerRecord<byte[], byte[]> record, long number) {
    Header[] headers = record.headers().toArray();
    Reading reading = records.read(record, headers);
    if (reading instanceof Ready ready) {
      try {
        boolean sentAgain = Records.header(headers, OwnGroups.FOR) != null;
        Job job =
            new Job(
                partition,
                record,
                number,
                sequence++,
                ready.event(),
                ready,
                sentAgain,
                lineOf(ready, record));
        String failures = Records.header(headers, OwnGroups.FAILURES);
        job.failures = failures == null ? 0 : 1;
        String why = OwnGroups.givenUp(failures, job.failures >= options.maxDeliveries());
        job.verdict = why == null ? null : new Job.Verdict(why, null);
        return job;
      } catch (RuntimeException | Error ofItsKey) {
        reading = new Reading.Unreadable(ready.event(), ofItsKey, false);
      }
    }
    if (reading instanceof Reading.Unreadable unreadable) {
      Job job =
          new Job(partition, record, number, sequence++, unreadable.nearest(), null, false, null);
      job.verdict = new Job.Verdict(unreadable.problem(), unreadable.cause());
      return job;
    }
    return null;
  }

  /** Another producer may give a record a key where the schema has none. */
  private @Nullable Object lineOf(Ready ready, ConsumerRecord<byte[], byte[]> record) {
    Object key = deliveries.keyOf(ready);
    if (key != null) {
      return key;
    }
    return record.key() != null
        ? new String(record.key(), UTF_8)
        : ready.event().sticky ? ready.event() : null;
  }

  private boolean mustWait(Job job) {
    if (job.partition.isRevoked()) {
      return false;
    }
    return (job.dueAt != 0 && job.dueAt - System.nanoTime() > 0)
        || (job.verdict == null && (!isOpen(job.event) || deliveries.awaitsAListener(job.event)));
  }

  private boolean isOpen(SharedEvent event) {
    boolean open = event.relay.isOpen();
    // Asked again, since a pause may have ended meanwhile.
    if (!open
        && !event.relay.isPaused()
        && !event.relay.isOpen()
        && toldOfAClosedBus.compareAndSet(false, true)) {
      workers.aside(
          () ->
              event.report(
                  "the bus is closed, so this worker's partitions stand still until its bridge is closed too",
                  null));
    }
    return open;
  }

  private void start(Job job) {
    if (!job.partition.begin()) {
      workers.settled(job); // The partition's next owner has it.
      return;
    }
    Job.Verdict verdict = job.verdict;
    if (verdict != null) {
      bury(job, verdict);
      return;
    }
    Ready ready = Objects.requireNonNull(job.ready);
    job.startedAt = System.nanoTime();
    deliveries.attempt(
        ready,
        ready.id() != null ? ready.id() : job.place(),
        job.failures + 1,
        job.partition.id,
        job.sentAgain ? -1 : job.record.offset(),
        new Deliveries.Ending() {
          @Override
          public void made(@Nullable Failure failure) {
            if (failure == null) {
              finish(job);
            } else {
              failed(job, failure);
            }
          }

          @Override
          public void held() {
            keep(job, Duration.ZERO);
          }
        });
  }

  private void failed(Job job, Failure failure) {
    job.failures = failure.addedTo(job.failures);
    if (failure.isFinal() || job.failures >= options.maxDeliveries()) {
      // On one of the worker's own threads, since this may be a listener's.
      job.verdict = new Job.Verdict(failure.givenUpAfter(job.failures), failure.cause());
      keep(job, Duration.ZERO);
    } else {
      keep(job, failure.pause(options.backoff(), job.failures));
    }
  }

  private void bury(Job job, Job.Verdict verdict) {
    String problem = job + " " + verdict.why();
    try {
      deadLetters.add(job, problem);
      lettersRefused = false;
    } catch (RuntimeException e) {
      lettersRefused = true;
      job.event.report(
          problem + ". It cannot be stored in " + deadLetters.topic + ", so it stays unfinished",
          e);
      keep(job, Backoff.DEFAULT.after(++job.refusals + 3L));
      return;
    }
    job.event.report(problem + ". It is in " + deadLetters.topic, verdict.cause());
    finish(job);
  }

  private void finish(Job job) {
    job.partition.end(job, true);
    workers.settled(job);
  }

  private void keep(Job job, Duration pause) {
    job.startedAt = 0;
    job.dueAt = System.nanoTime() + pause.toNanos();
    job.partition.end(job, false);
    workers.putBack(job);
  }

  /** Reports each attempt that has run for too long, once. */
  void lookForHangs(Partition partition) {
    for (Job job : partition.unfinished()) {
      long startedAt = job.startedAt;
      if (startedAt != 0 && System.nanoTime() - startedAt > options.hangLimit().toNanos()) {
        job.startedAt = 0;
        workers.aside(
            () ->
                job.event.report(
                    "the listeners of "
                        + job
                        + " have not finished in "
                        + options.hangLimit().toMillis()
                        + " ms and seem to be hung. Its key waits for them, and so will its partition once the window is full",
                    null));
      }
    }
  }
}
