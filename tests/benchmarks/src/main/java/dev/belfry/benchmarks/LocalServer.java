package dev.belfry.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/** A server process that a benchmark starts on a free loopback port, and ends. */
public final class LocalServer implements AutoCloseable {
  private final int port;
  private final Process process;

  /** Starts the command that is made for a port, and waits until it listens there. */
  public LocalServer(IntFunction<List<String>> command) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    process =
        new ProcessBuilder(command.apply(port))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    // JMH runs no tear-down after a set-up that has failed.
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    for (int attempt = 0; !isListening(); attempt++) {
      if (attempt == 200 || !process.isAlive()) {
        close();
        throw new IOException(command.apply(port) + " did not start.");
      }
      Thread.sleep(50);
    }
  }

  private boolean isListening() {
    try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  /** Finds a program on the path, or where Debian puts servers. */
  public static String program(String name) {
    Path debian = Path.of("/usr/sbin", name);
    return Files.isExecutable(debian) ? debian.toString() : name;
  }

  /** Returns the port. */
  public int port() {
    return port;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
