package dev.belfry.nats;

import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.AckPolicy;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.DeliverPolicy;
import io.nats.client.api.StorageType;
import io.nats.client.api.StreamConfiguration;
import java.io.IOException;

/** Makes a bridge's stream and consumer on the broker, unless they are there. */
final class Streams {
  private static final int NOT_FOUND = 404;

  private final JetStreamManagement broker;
  private final StreamOptions options;

  /** Everything under the prefix, since servers before 2.10 give a consumer only one filter. */
  private final String subjects;

  Streams(Connection connection, StreamOptions options, String prefix) throws IOException {
    this.broker = connection.jetStreamManagement();
    this.options = options;
    this.subjects = prefix + ".>";
  }

  void ensureStream() throws IOException, JetStreamApiException {
    try {
      broker.getStreamInfo(options.stream);
    } catch (JetStreamApiException e) {
      requireNotFound(e);
      broker.addStream(
          StreamConfiguration.builder()
              .name(options.stream)
              .subjects(subjects)
              .storageType(StorageType.File)
              .build());
    }
    if (!broker.getStreamNames(subjects).contains(options.stream)) {
      throw new IOException("The stream exists, but does not take " + subjects);
    }
  }

  void ensureConsumer(String durable) throws IOException, JetStreamApiException {
    ConsumerConfiguration.Builder wanted;
    try {
      ConsumerConfiguration existing =
          broker.getConsumerInfo(options.stream, durable).getConsumerConfiguration();
      if (!subjects.equals(existing.getFilterSubject())
          || existing.getAckPolicy() != AckPolicy.Explicit) {
        throw new IOException(
            "The consumer "
                + durable
                + " exists, but does not take "
                + subjects
                + " with explicit acknowledgements");
      }
      wanted = ConsumerConfiguration.builder(existing);
    } catch (JetStreamApiException e) {
      requireNotFound(e);
      // The broker is given no limit on deliveries, since it would reach that without telling
      // anyone here.
      wanted =
          ConsumerConfiguration.builder()
              .durable(durable)
              .filterSubject(subjects)
              .ackPolicy(AckPolicy.Explicit)
              .deliverPolicy(options.replay ? DeliverPolicy.All : DeliverPolicy.New);
    }
    broker.addOrUpdateConsumer(options.stream, wanted.ackWait(options.ackWait).build());
  }

  private static void requireNotFound(JetStreamApiException failure) throws JetStreamApiException {
    if (failure.getErrorCode() != NOT_FOUND) {
      throw failure;
    }
  }
}
