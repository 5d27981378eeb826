package dev.belfry.nats;

import dev.belfry.messages.bridge.Outgoing;
import dev.belfry.messages.bridge.SendBuffer;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.bridge.Threads;
import dev.belfry.messages.bridge.Transmitter;
import dev.belfry.support.Daemons;
import io.nats.client.Connection;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Takes messages from the buffer to the broker, in order, and waits out the broker's absence. */
final class MessageSender implements Transmitter {
  private static final long RETRY_MILLIS = 100;

  private final Connection connection;
  private final Publisher publisher;
  private final SendBuffer buffer;
  private final List<SharedEvent> events;
  private final Thread thread = Daemons.inheriting("belfry-nats-send").newThread(this::run);
  private volatile boolean used;
  private volatile boolean givenUp;

  /** Whether the failure that holds sending up has been reported. */
  private boolean reported;

  MessageSender(
      Connection connection, Publisher publisher, SendBuffer buffer, List<SharedEvent> events) {
    this.events = events;
    this.connection = connection;
    this.publisher = publisher;
    this.buffer = buffer;
  }

  @Override
  public void start() {
    thread.start();
  }

  @Override
  public void send(Outgoing message) {
    // The client's own check leaves the headers out, and the server drops a connection that goes
    // over.
    long size = message.bytes().length + (long) publisher.headers(message).serializedLength();
    long limit = connection.getMaxPayload();
    if (limit > 0 && size > limit) {
      throw message
          .event()
          .failure(
              "an event was not sent: it has "
                  + size
                  + " bytes, and the server's max_payload is "
                  + limit,
              null);
    }
    buffer.add(message);
  }

  private void run() {
    Deque<Outgoing> unsent = new ArrayDeque<>();
    try {
      for (unsent.addAll(buffer.nextBatch(Long.MAX_VALUE));
          !unsent.isEmpty();
          unsent.addAll(buffer.nextBatch(Long.MAX_VALUE))) {
        while (!attempt(unsent)) {
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException closed) {
      unsent.forEach(
          message -> message.lose("the bridge was closed before the broker confirmed it", null));
    }
  }

  /** Sends what it can, removing it from {@code unsent}, and tells whether that was all. */
  private boolean attempt(Deque<Outgoing> unsent) throws InterruptedException {
    if (givenUp) {
      throw new InterruptedException();
    }
    if (connection.getStatus() == Connection.Status.CLOSED) {
      unsent.forEach(message -> message.lose("the connection is closed", null));
      unsent.clear();
    } else if (connection.getStatus() == Connection.Status.CONNECTED) {
      try {
        used = true;
        publisher.publish(unsent);
        reported = false;
      } catch (RuntimeException | ExecutionException | TimeoutException passing) {
        if (!reported && !unsent.isEmpty()) {
          reported = true;
          unsent.getFirst().event().report("sending is held up, and will be tried again", passing);
        }
      }
    }
    return unsent.isEmpty();
  }

  @Override
  public void close(long deadline) {
    List<Outgoing> left = buffer.close(deadline);
    givenUp = true;
    if (!Thread.currentThread().equals(thread)) {
      thread.interrupt();
      Threads.join(thread, System.nanoTime() + Permissions.ANSWER_WAIT.toNanos());
    }
    left.forEach(message -> message.lose("the bridge was closed first", null));
    try {
      if (used && publisher instanceof CorePublisher) {
        connection.flush(Threads.timeLeft(deadline));
      }
    } catch (TimeoutException | InterruptedException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      events.get(0).report("the bridge was closed before the server confirmed its last events", e);
    }
  }
}
