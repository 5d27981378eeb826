package dev.belfry.nats;

import dev.belfry.support.Daemons;
import io.nats.client.Connection;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Takes messages from the buffer to the broker, in order, and waits out the broker's absence. */
final class MessageSender {
  private static final long RETRY_MILLIS = 100;

  private final Connection connection;
  private final Publisher publisher;
  private final SendBuffer buffer;
  private final Thread thread = Daemons.inheriting("belfry-nats-send").newThread(this::run);
  private volatile boolean used;
  private volatile boolean givenUp;

  /** Whether the failure that holds sending up has been reported. */
  private boolean reported;

  MessageSender(Connection connection, Publisher publisher, SendBuffer buffer) {
    this.connection = connection;
    this.publisher = publisher;
    this.buffer = buffer;
  }

  void start() {
    thread.start();
  }

  /** Takes a message into the buffer, or throws why it cannot. */
  void send(Outgoing message) {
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
      for (unsent.addAll(buffer.nextBatch());
          !unsent.isEmpty();
          unsent.addAll(buffer.nextBatch())) {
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

  /** Sends what is buffered until the deadline, and reports the rest. */
  void close(long deadline, SharedEvent anyEvent) {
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
      anyEvent.report("the bridge was closed before the server confirmed its last events", e);
    }
  }
}
