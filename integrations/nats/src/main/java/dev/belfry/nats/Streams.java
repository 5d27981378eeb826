package dev.belfry.nats;

import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.StorageType;
import io.nats.client.api.StreamConfiguration;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** Makes a bridge's streams on the broker, unless they are there. */
final class Streams {
  static final int NOT_FOUND = 404;

  final JetStreamManagement broker;
  final String name;

  Streams(JetStreamManagement broker, String name) {
    this.broker = broker;
    this.name = name;
  }

  /** Sees to the stream of the events, which must take each of these subjects. */
  void ensureMain(String prefix, Collection<String> subjects, boolean sending)
      throws IOException, JetStreamApiException {
    StreamConfiguration stream = ensure(name, settings -> settings.subjects(prefix + ".>"));
    List<String> missed = Subjects.notCovered(subjects, stream.getSubjects());
    if (!missed.isEmpty()) {
      throw new IOException(
          "The stream exists, but does not take "
              + (missed.size() == subjects.size() ? prefix + ".>" : String.join(", ", missed)));
    }
    if (sending && stream.getNoAck()) {
      throw new IOException("The stream exists, but has no_ack set, so it would confirm nothing");
    }
  }

  /** Sees to a stream beside the main one, which is as safe as that. */
  void ensureBeside(String other, UnaryOperator<StreamConfiguration.Builder> settings)
      throws IOException, JetStreamApiException {
    StreamConfiguration main = broker.getStreamInfo(name).getConfiguration();
    ensure(
        other,
        builder ->
            settings.apply(
                builder.replicas(main.getReplicas()).storageType(main.getStorageType())));
  }

  private StreamConfiguration ensure(
      String stream, UnaryOperator<StreamConfiguration.Builder> settings)
      throws IOException, JetStreamApiException {
    try {
      return broker.getStreamInfo(stream).getConfiguration();
    } catch (JetStreamApiException e) {
      requireNotFound(e);
      return broker
          .addStream(
              settings
                  .apply(StreamConfiguration.builder().name(stream).storageType(StorageType.File))
                  .build())
          .getConfiguration();
    }
  }

  static void requireNotFound(JetStreamApiException failure) throws JetStreamApiException {
    if (failure.getErrorCode() != NOT_FOUND) {
      throw failure;
    }
  }
}
