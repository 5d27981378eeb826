package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.belfry.messages.bridge.OwnGroups;
import dev.belfry.messages.bridge.Reading;
import dev.belfry.messages.bridge.Receiver;
import dev.belfry.messages.bridge.SharedEvent;
import dev.belfry.messages.bridge.Threads;
import io.nats.client.Connection;
import io.nats.client.Dispatcher;
import io.nats.client.Message;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Receives over core NATS: one subscription for each event, so that a worker is given only what it
 * handles.
 */
final class CoreReceiver implements Receiver {
  private final Connection connection;
  private final Inbox inbox;
  private final Dispatcher dispatcher;
  private final @Nullable String queueGroup;
  private volatile @Nullable Thread handling;
  private volatile boolean closed;
  private long droppedBefore;
  private boolean answering = true;

  CoreReceiver(Connection connection, Inbox inbox, @Nullable String queueGroup) {
    this.connection = connection;
    this.inbox = inbox;
    this.queueGroup = queueGroup;
    dispatcher = connection.createDispatcher(this::handle);
  }

  @Override
  public void start() {
    for (SharedEvent event : inbox.events.values()) {
      Runnable subscribe =
          queueGroup == null
              ? () -> dispatcher.subscribe(event.address)
              : () -> dispatcher.subscribe(event.address, queueGroup);
      if (isDenied(event.address, subscribe)) {
        event.report(
            "nothing will be received: the server's permissions deny the subscription", null);
      }
    }
  }

  private boolean isDenied(String subject, Runnable subscribe) {
    if (!answering || connection.getStatus() != Connection.Status.CONNECTED) {
      subscribe.run(); // The client tells the server when it reconnects.
      return false;
    }
    try {
      return Permissions.denies(connection, subject, subscribe);
    } catch (TimeoutException | InterruptedException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      answering = false;
      return false;
    }
  }

  private void handle(Message message) {
    // A dead letter that is sent again is for one durable name alone.
    if (closed || (message.hasHeaders() && message.getHeaders().containsKey(OwnGroups.FOR))) {
      return;
    }
    handling = Thread.currentThread();
    try {
      long dropped = dispatcher.getDroppedCount();
      if (dropped > droppedBefore) {
        inbox.reportToAll(
            "the listeners fell behind, and the client dropped "
                + (dropped - droppedBefore)
                + " messages of this bridge",
            null);
        droppedBefore = dropped;
      }
      Reading reading = inbox.read(message, false);
      if (reading instanceof Reading.Ready ready) {
        inbox.deliverOnce(ready);
      } else if (reading instanceof Reading.Unreadable unreadable) {
        inbox.report(message.getSubject(), "a message " + unreadable.problem(), unreadable.cause());
      }
    } finally {
      handling = null;
      // The client's loop would end, without a word, on an interrupt that a listener left.
      Thread.interrupted();
    }
  }

  @Override
  public void close(long deadline) {
    boolean fromListener = Thread.currentThread().equals(handling);
    try {
      if (connection.getStatus() == Connection.Status.CONNECTED && !fromListener) {
        dispatcher
            .drain(Threads.timeLeft(deadline))
            .get(Threads.timeLeft(deadline).toNanos(), NANOSECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException | IllegalStateException notDrained) {
      // What is left is counted below.
    }
    closed = true;
    long left = dispatcher.getPendingMessageCount();
    if (left > 0) {
      inbox.reportToAll(
          "the bridge was closed with " + left + " received messages undelivered", null);
    }
    try {
      if (dispatcher.isActive()) {
        connection.closeDispatcher(dispatcher);
      }
    } catch (IllegalStateException | IllegalArgumentException goneAlready) {
      // The connection, or the drain, has removed it.
    }
    if (fromListener) {
      Thread.interrupted(); // The client ends a dispatcher by interrupting its thread.
    }
  }
}
