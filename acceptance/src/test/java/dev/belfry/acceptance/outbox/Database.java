package dev.belfry.acceptance.outbox;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The databases that the outbox supports. Each server is started once, on loopback, when first
 * needed.
 */
public enum Database {
  H2,
  POSTGRESQL,
  MARIADB;

  private static final Map<Database, Server> SERVERS = new EnumMap<>(Database.class);
  private static final AtomicInteger MADE = new AtomicInteger();

  /** Skips the test if the server is not installed, or {@code -Doutbox.databases} leaves it out. */
  Server server() {
    assumeTrue(System.getProperty("outbox.databases", name()).contains(name()));
    synchronized (SERVERS) {
      return SERVERS.computeIfAbsent(
          this, kind -> kind == POSTGRESQL ? Server.postgresql() : Server.mariadb());
    }
  }

  /** Returns the URL of a new and empty schema. */
  public String newUrl() {
    String name = "test" + MADE.incrementAndGet();
    if (this == H2) {
      return "jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1";
    }
    int port = server().port;
    String root =
        this == POSTGRESQL
            ? "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=test"
            : "jdbc:mariadb://127.0.0.1:" + port + "/?user=root&sslMode=disable";
    new Sql(root).run("CREATE SCHEMA " + name);
    return this == POSTGRESQL
        ? root + "&currentSchema=" + name
        : root.replace("/?", "/" + name + "?");
  }
}
