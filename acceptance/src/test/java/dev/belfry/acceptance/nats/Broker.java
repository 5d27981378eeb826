package dev.belfry.acceptance.nats;

import dev.belfry.acceptance.Programs;
import dev.belfry.acceptance.Waiting;
import io.nats.client.Connection;
import io.nats.client.ErrorListener;
import io.nats.client.Nats;
import io.nats.client.Options;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A real nats-server on a free loopback port, which a test can kill and start again. */
final class Broker implements AutoCloseable {
  private final Path store;
  private final List<Connection> connections = new ArrayList<>();
  private final int port;
  private Process process;

  Broker(Path store, String config) throws IOException {
    this.store = store;
    Files.writeString(
        Files.createDirectories(store).resolve("config"), config + "\nhost: 127.0.0.1\n");
    port = Programs.freePort();
    start();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(
                Programs.find("nats-server", "nats.required"),
                "-c",
                store.resolve("config").toString(),
                "-p",
                Integer.toString(port),
                "-js",
                "-sd",
                store.toString())
            .redirectErrorStream(true)
            .redirectOutput(store.resolve("log").toFile())
            .start();
    Waiting.until(
        () -> {
          try {
            return Files.readString(store.resolve("log")).contains("Server is ready");
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /** Returns at once. In a cluster, the connections move to other servers. */
  void killServer() {
    process.destroyForcibly().onExit().join();
  }

  void kill() {
    killServer();
    Waiting.until(
        () ->
            connections.stream()
                .noneMatch(connection -> connection.getStatus() == Connection.Status.CONNECTED));
  }

  String url() {
    return "nats://127.0.0.1:" + port;
  }

  Connection connect() throws IOException, InterruptedException {
    connections.add(connect(url()));
    return connections.get(connections.size() - 1);
  }

  static Connection connect(String url) throws IOException, InterruptedException {
    return Nats.connect(
        Options.builder()
            .server(url)
            .maxReconnects(1200)
            .reconnectWait(Duration.ofMillis(50))
            .errorListener(new ErrorListener() {})
            .build());
  }

  @Override
  public void close() {
    try {
      for (Connection connection : connections) {
        connection.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroyForcibly().onExit().join();
    }
  }
}
