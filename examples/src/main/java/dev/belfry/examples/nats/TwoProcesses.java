package dev.belfry.examples.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import io.nats.client.Connection;
import io.nats.client.Nats;
import java.io.File;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first process: starts a server and the {@link Kitchen}, and orders a dish. */
public final class TwoProcesses {
  private static final Pattern LISTENING =
      Pattern.compile("Listening for client connections on (\\S+)");

  private TwoProcesses() {}

  /** Runs the example. */
  public static void main(String[] args) throws Exception {
    Optional<Path> program = findServer();
    if (program.isEmpty()) {
      System.err.println(
          "nats-server is not installed. Install it with: apt-get install nats-server");
      System.exit(2);
    }
    Process server =
        new ProcessBuilder(program.get().toString(), "-a", "127.0.0.1", "-p", "-1").start();
    try {
      order(
          "nats://"
              + server
                  .errorReader()
                  .lines()
                  .flatMap(line -> LISTENING.matcher(line).results())
                  .findFirst()
                  .orElseThrow()
                  .group(1));
    } finally {
      server.destroy();
    }
  }

  static Optional<Path> findServer() {
    return Stream.concat(
            Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, 0)),
            Stream.of("/usr/sbin"))
        .map(folder -> Path.of(folder, "nats-server"))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private static void order(String url) throws Exception {
    KitchenEventsEmitter kitchen = KitchenEventsEmitter.create();
    kitchen.on(
        "**",
        event ->
            System.out.println(
                (event.isRemote() ? "From the kitchen: " : "From the counter: ") + event));
    CompletableFuture<?> opened = kitchen.next(KitchenEventsPayload.Opened.class);
    CompletableFuture<?> cooked = kitchen.next(KitchenEventsPayload.Cooked.class);

    Connection connection = Nats.connect(url);
    try (NatsBridge bridge =
        NatsBridge.builder(connection).codec(JacksonCodec.create()).share(kitchen).build()) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      Process second =
          new ProcessBuilder(java, "-cp", classPath(), Kitchen.class.getName(), url)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      opened.get(30, SECONDS);
      bridge.confirm(() -> kitchen.collect().ordered("soup", 4)).join();
      cooked.get(30, SECONDS);
      second.waitFor();
    } finally {
      connection.close();
    }
  }

  /** Under Maven the classes come from a loader of their own. */
  private static String classPath() {
    return TwoProcesses.class.getClassLoader() instanceof URLClassLoader loader
        ? Stream.of(loader.getURLs())
            .map(url -> Path.of(URI.create(url.toString())).toString())
            .collect(Collectors.joining(File.pathSeparator))
        : System.getProperty("java.class.path");
  }
}
