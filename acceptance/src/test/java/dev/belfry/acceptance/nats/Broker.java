package dev.belfry.acceptance.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.Waiting;
import io.nats.client.Connection;
import io.nats.client.ErrorListener;
import io.nats.client.Nats;
import io.nats.client.Options;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A real nats-server on a free loopback port, which a test can kill and start again. */
final class Broker implements AutoCloseable {
  private final Path store;
  private final List<Connection> connections = new ArrayList<>();
  private final int port;
  private Process process;

  Broker(Path store) throws IOException {
    this.store = store;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    start();
  }

  private static String program() {
    Optional<Path> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
            .map(folder -> Path.of(folder, "nats-server"))
            .filter(Files::isExecutable)
            .findFirst();
    String advice = "nats-server is not installed. Install it with: apt-get install nats-server";
    assertThat(found.isPresent() || !Boolean.getBoolean("nats.required")).as(advice).isTrue();
    Assumptions.assumeTrue(found.isPresent(), advice);
    return found.get().toString();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(
                program(),
                "-a",
                "127.0.0.1",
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

  void kill() {
    process.destroyForcibly().onExit().join();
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
