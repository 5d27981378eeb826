package dev.belfry.nats;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.api.StreamConfiguration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three servers, of which the stream's leader is killed while events flow. */
@Tag("slow")
class ClusterTest {
  private static final int EVENTS = 3000;
  private static final StreamOptions STREAM = StreamOptions.of("PARCELS");

  private final List<Broker> servers = new ArrayList<>();

  @BeforeEach
  void startCluster(@TempDir Path folder) throws IOException {
    List<Integer> ports = new ArrayList<>();
    for (int n = 0; n < 3; n++) {
      ports.add(Ports.reserve());
    }
    String routes =
        ports.stream()
            .map(port -> "\"nats://127.0.0.1:" + port + "\"")
            .collect(Collectors.joining(","));
    for (int n = 0; n < 3; n++) {
      servers.add(
          new Broker(
              folder.resolve("server" + n),
              "server_name: n%d\ncluster { name: test, listen: \"127.0.0.1:%d\", routes: [%s] }"
                  .formatted(n, ports.get(n), routes)));
    }
  }

  @AfterEach
  void stopCluster() {
    servers.forEach(Broker::close);
  }

  private static boolean makesTheStream(JetStreamManagement admin) {
    try {
      admin.addStream(
          StreamConfiguration.builder().name("PARCELS").subjects("belfry.>").replicas(3).build());
      return admin.getStreamInfo("PARCELS").getClusterInfo().getLeader() != null;
    } catch (IOException | JetStreamApiException noLeaderYet) {
      return false;
    }
  }

  private static boolean hasNoDeadLetters(NatsBridge bridge) {
    try {
      return bridge.deadLetters().findAny().isEmpty();
    } catch (BridgeException noLeaderYet) {
      return false;
    }
  }

  @Test
  void everyEventArrives() throws Exception {
    JetStreamManagement admin = servers.get(0).connect().jetStreamManagement();
    Waiting.until(() -> makesTheStream(admin));
    Broker leader =
        servers.get(admin.getStreamInfo("PARCELS").getClusterInfo().getLeader().charAt(1) - '0');
    ParcelEventsEmitter sender = ParcelEventsEmitter.create();
    ParcelEventsEmitter receiver = ParcelEventsEmitter.create();
    Set<Integer> heard = ConcurrentHashMap.newKeySet();
    receiver.on().scanned(heard::add);

    try (NatsBridge sending =
            NatsBridge.builder(leader.connect())
                .codec(JacksonCodec.create())
                .jetStream(STREAM)
                .send(sender, "**")
                .build();
        NatsBridge receiving =
            NatsBridge.builder(leader.connect())
                .codec(JacksonCodec.create())
                .jetStream(STREAM.durable("bob").ackWait(ofSeconds(1)))
                .receive(receiver, "**")
                .build()) {
      var early =
          sending.confirm(() -> IntStream.range(0, EVENTS / 2).forEach(sender.emit()::scanned));
      Waiting.until(() -> !heard.isEmpty());
      leader.killServer();
      var late =
          sending.confirm(
              () -> IntStream.range(EVENTS / 2, EVENTS).forEach(sender.emit()::scanned));

      assertThat(CompletableFuture.allOf(early, late)).succeedsWithin(ofSeconds(60));
      Waiting.until(() -> heard.size() == EVENTS);
      Waiting.until(() -> hasNoDeadLetters(receiving));
    }
  }
}
