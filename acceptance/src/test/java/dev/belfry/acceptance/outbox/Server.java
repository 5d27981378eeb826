package dev.belfry.acceptance.outbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.Programs;
import dev.belfry.acceptance.Waiting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A real database server with its files in a temporary folder. It ends with this JVM. */
final class Server {
  private static final String REQUIRED = "databases.required";

  final int port;
  private final Path folder;
  private final List<String> asUser = new ArrayList<>();
  private List<String> command;
  private List<String> stop;
  private String ready;
  private Process process;

  private Server() {
    try {
      port = Programs.freePort();
      folder = Files.createTempDirectory("belfry-database");
      // Neither server runs as root.
      if (System.getProperty("user.name").equals("root")) {
        Files.setOwner(
            folder,
            folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        asUser.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::remove));
  }

  static Server postgresql() {
    Path programs = Path.of(Programs.find("pg_ctl", "postgresql", REQUIRED)).getParent();
    Server server = new Server();
    String data = server.folder + "/data";
    server.complete(
        List.of(
            programs + "/initdb",
            "-D",
            data,
            "-U",
            "test",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "--no-sync"));
    server.command =
        List.of(
            programs + "/postgres",
            "-D",
            data,
            "-p",
            "" + server.port,
            "-h",
            "127.0.0.1",
            "-k",
            "",
            "-F");
    server.stop = List.of(programs + "/pg_ctl", "stop", "-D", data, "-m", "immediate");
    server.ready = "ready to accept connections";
    server.start();
    return server;
  }

  static Server mariadb() {
    String program = Programs.find("mariadbd", "mariadb-server", REQUIRED);
    Server server = new Server();
    // With no grant tables it needs no installation, and an empty folder will do.
    server.command =
        List.of(
            program,
            "--no-defaults",
            "--datadir=" + server.folder,
            "--socket=" + server.folder + "/socket",
            "--bind-address=127.0.0.1",
            "--port=" + server.port,
            "--skip-grant-tables",
            "--innodb-log-file-size=16M",
            "--innodb-flush-log-at-trx-commit=2");
    server.ready = "ready for connections";
    server.start();
    return server;
  }

  private Process launch(List<String> program, String log) {
    try {
      return new ProcessBuilder(Stream.concat(asUser.stream(), program.stream()).toList())
          .directory(folder.toFile())
          .redirectErrorStream(true)
          .redirectOutput(folder.resolve(log).toFile())
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void complete(List<String> program) {
    assertThat(launch(program, "tool.log").onExit().join().exitValue())
        .as(() -> read("tool.log"))
        .isZero();
  }

  private String read(String log) {
    try {
      return Files.readString(folder.resolve(log), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void start() {
    process = launch(command, "server.log");
    Waiting.until(() -> read("server.log").contains(ready) || !process.isAlive());
    assertThat(process.isAlive()).as(() -> read("server.log")).isTrue();
  }

  /** Ends it as a crash would, so that the next start has to recover. */
  void crash() {
    if (stop != null) {
      complete(stop);
    }
    process.destroyForcibly().onExit().join();
  }

  private void remove() {
    if (process != null && process.isAlive()) {
      crash();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
