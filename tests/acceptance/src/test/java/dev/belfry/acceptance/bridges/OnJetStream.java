package dev.belfry.acceptance.bridges;

import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import dev.belfry.nats.StreamOptions;
import io.nats.client.Connection;
import io.nats.client.api.ConsumerInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;

/** A stream on a NATS server of its own. */
public final class OnJetStream extends Backbone {
  /** The server may put a redelivery off by one ack wait, which must be well within a test's. */
  private static final Duration ACK_WAIT = Duration.ofSeconds(5);

  private static final StreamOptions STREAM =
      StreamOptions.of("EVENTS").ackWait(ACK_WAIT).backoff(PAUSE, PAUSE).replay();

  private final Broker broker;
  private final Connection connection;

  public OnJetStream(Path folder) throws IOException, InterruptedException {
    broker = new Broker(folder, "");
    connection = broker.connect();
  }

  @Override
  Link build(Plan plan) {
    StreamOptions options =
        STREAM.concurrency(plan.concurrency).maxDeliveries(plan.maxDeliveries).grace(plan.grace);
    NatsBridge.Builder builder =
        NatsBridge.builder(connection)
            .jetStream(plan.group == null ? options : options.durable(plan.group));
    if (plan.sent != null) {
      builder.send(plan.sent, "**");
    }
    if (plan.received != null) {
      builder.receive(plan.received, "**");
    }
    NatsBridge bridge =
        (plan.later ? builder.receiveLater() : builder).codec(JacksonCodec.create()).build();
    return new Link(
        bridge::confirm,
        () ->
            bridge
                .deadLetters()
                .map(
                    letter ->
                        new Letter(letter.cause(), letter.data(), () -> bridge.resend(letter)))
                .toList(),
        bridge::close);
  }

  @Override
  public void awaitSettled(String group) {
    Waiting.until(
        () -> {
          ConsumerInfo info =
              ask(() -> connection.jetStreamManagement().getConsumerInfo("EVENTS", group));
          return info.getNumPending() + info.getNumAckPending() == 0;
        });
  }

  @Override
  public Duration ackWait() {
    return ACK_WAIT;
  }

  @Override
  long stored() {
    return ask(() -> connection.jetStreamManagement().getStreamInfo("EVENTS"))
        .getStreamState()
        .getMsgCount();
  }

  private static <T> T ask(Callable<T> question) {
    try {
      return question.call();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    try (broker) {
      super.close();
    }
  }
}
