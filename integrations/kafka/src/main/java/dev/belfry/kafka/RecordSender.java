package dev.belfry.kafka;

import dev.belfry.messages.bridge.Outgoing;
import dev.belfry.messages.bridge.SendBuffer;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.bridge.Threads;
import dev.belfry.messages.bridge.Transmitter;
import dev.belfry.support.Daemons;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Takes messages from the buffer to the producer, on a thread that alone waits for the broker. The
 * producer keeps their order, and tries each again for as long as its settings say.
 */
final class RecordSender implements Transmitter {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** How long events may wait with none of them settled, before that is reported. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** What a record takes beside its key and its value, roughly. */
  private static final int OVERHEAD = 128;

  private final Producer<byte[], byte[]> producer;
  private final SendBuffer buffer;
  private final SharedEvent anyEvent;
  private final long largest;
  private final boolean compacted;
  private final TopicWatch topic;
  private final Thread thread = Daemons.inheriting("belfry-kafka-send").newThread(this::run);

  /** What the producer's thread leaves to this one, since error listeners may block. */
  private final Queue<Runnable> losses = new ConcurrentLinkedQueue<>();

  private final AtomicLong settled = new AtomicLong();
  private volatile boolean heldUp;
  private volatile boolean givenUp;

  // The sending thread's own.
  private long taken;
  private long settledBefore;
  private long movedAt = System.nanoTime();
  private @Nullable Exception refusal;

  RecordSender(
      Map<String, Object> settings, Cluster cluster, SendBuffer buffer, SharedEvent anyEvent) {
    this.compacted = cluster.isCompacted();
    this.topic = new TopicWatch(cluster);
    this.largest = ClientSettings.number(settings, "max.request.size", 1 << 20);
    this.producer = ClientSettings.client(() -> new KafkaProducer<>(settings));
    this.buffer = buffer;
    this.anyEvent = anyEvent;
  }

  @Override
  public void start() {
    thread.start();
  }

  @Override
  public void send(Outgoing message) {
    long size =
        message.bytes().length + (long) OVERHEAD + Objects.toString(message.key(), "").length();
    if (size > largest) {
      throw message
          .event()
          .failure(
              "an event was not sent: it has "
                  + size
                  + " bytes, and max.request.size is "
                  + largest,
              null);
    }
    buffer.add(message);
  }

  boolean isHeldUp() {
    return heldUp;
  }

  private void run() {
    Deque<Outgoing> unsent = new ArrayDeque<>();
    try {
      while (!givenUp) {
        if (unsent.isEmpty()) {
          unsent.addAll(buffer.nextBatch(TICK_NANOS));
          taken += unsent.size();
        } else {
          TimeUnit.NANOSECONDS.sleep(TICK_NANOS);
        }
        while (!unsent.isEmpty() && !givenUp && hand(unsent.getFirst())) {
          unsent.removeFirst();
        }
        reportLosses();
        watch();
      }
    } catch (InterruptedException | InterruptException stopped) {
      Thread.interrupted(); // What is left is reported below.
    }
    unsent.forEach(
        message -> message.lose("the bridge was closed before the broker confirmed it", null));
  }

  /**
   * Tells whether a message is off this thread's hands. It is not while the producer has no room.
   */
  private boolean hand(Outgoing message) {
    refusal = null;
    try {
      var unused =
          producer.send(
              Records.of(message, partitionOf(message), compacted),
              (stored, failure) -> answered(message, failure));
    } catch (InterruptException closing) {
      throw closing;
    } catch (RuntimeException e) {
      refusal = e;
    }
    if (refusal instanceof RetriableException) {
      return false;
    }
    if (refusal != null) {
      settle(message, refusal);
    }
    return true;
  }

  /**
   * The values of a sticky event replace each other, so with no key they still need one partition.
   */
  private @Nullable Integer partitionOf(Outgoing message) {
    SharedEvent event = message.event();
    return event.sticky && message.key() == null
        ? Math.floorMod(event.name.hashCode(), producer.partitionsFor(event.address).size())
        : null;
  }

  private void answered(Outgoing message, @Nullable Exception failure) {
    if (Thread.currentThread().equals(thread) && failure != null) {
      refusal = failure; // The producer has not taken it.
    } else {
      settle(message, failure);
    }
  }

  private void settle(Outgoing message, @Nullable Exception failure) {
    settled.incrementAndGet();
    if (failure == null) {
      message.confirm();
    } else {
      losses.add(() -> message.lose(Cluster.reason(failure), failure));
    }
  }

  private void reportLosses() {
    for (Runnable loss = losses.poll(); loss != null; loss = losses.poll()) {
      loss.run();
      if (!givenUp) {
        Thread.interrupted(); // One that an error listener has left would end this thread.
      }
    }
  }

  private void watch() {
    if (topic.isNew()) {
      losses.add(
          () ->
              anyEvent.report(
                  "the topic has been deleted and made anew, so the events that were in it are gone",
                  null));
    }
    long now = settled.get();
    if (now != settledBefore || now == taken) {
      settledBefore = now;
      movedAt = System.nanoTime();
      heldUp = false;
    } else if (!heldUp && System.nanoTime() - movedAt > PATIENCE_NANOS) {
      heldUp = true;
      losses.add(() -> anyEvent.report("sending is held up, and will be tried again", null));
    }
  }

  @Override
  public void close(long deadline) {
    boolean running = thread.isAlive();
    List<Outgoing> left = buffer.close(deadline);
    givenUp = true;
    if (running && !Thread.currentThread().equals(thread)) {
      thread.interrupt();
      Threads.join(thread, System.nanoTime() + TimeUnit.SECONDS.toNanos(5));
    }
    boolean interrupted = Thread.interrupted();
    try {
      producer.close(Threads.timeLeft(deadline));
    } finally {
      reportLosses();
      left.forEach(message -> message.lose("the bridge was closed first", null));
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
