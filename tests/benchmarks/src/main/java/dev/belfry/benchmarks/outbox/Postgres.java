package dev.belfry.benchmarks.outbox;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.benchmarks.LocalServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** A new PostgreSQL with its default settings, so every commit waits for the disk. */
final class Postgres implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("belfry-postgres");
  private final List<HikariDataSource> pools = new ArrayList<>();
  private final LocalServer server;

  Postgres() throws IOException, InterruptedException {
    String data = folder + "/data";
    if (isRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    Process setUp =
        new ProcessBuilder(command("initdb", "-D", data, "-U", "bench", "-A", "trust", "--no-sync"))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    List<String> said = setUp.inputReader().lines().toList();
    if (setUp.waitFor() != 0) {
      throw new IOException(String.join("\n", said));
    }
    server =
        new LocalServer(
            port -> command("postgres", "-D", data, "-p", "" + port, "-h", "127.0.0.1", "-k", ""));
  }

  private static boolean isRoot() {
    return "root".equals(System.getProperty("user.name"));
  }

  /** The server will not run as root, and Debian keeps its programs off the path. */
  private static List<String> command(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (isRoot()) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    command.add(
        Stream.ofNullable(Path.of("/usr/lib/postgresql").toFile().listFiles())
            .flatMap(Stream::of)
            .map(version -> version + "/bin/" + program)
            .findFirst()
            .orElse(program));
    Collections.addAll(command, arguments);
    return command;
  }

  /** Returns a new pool with Hikari's default size of ten. */
  DataSource pool() {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl("jdbc:postgresql://127.0.0.1:" + server.port() + "/postgres?user=bench");
    pool.setInitializationFailTimeout(30_000);
    pools.add(pool);
    return pool;
  }

  static void awaitNoRow(DataSource source, String query)
      throws SQLException, InterruptedException {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      for (int tries = 0; statement.executeQuery(query + " LIMIT 1").next(); tries++) {
        if (tries == 3000) {
          throw new IllegalStateException("There are still rows for: " + query);
        }
        Thread.sleep(20);
      }
    }
  }

  @Override
  public void close() throws IOException {
    pools.forEach(HikariDataSource::close);
    server.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
