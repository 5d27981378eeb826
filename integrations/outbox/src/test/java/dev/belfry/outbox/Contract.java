package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each test runs on every database: once with the defaults, and once with every setting on, behind
 * a pool and a driver whose own settings are the least convenient.
 */
@ParameterizedClass(name = "{0}, every setting: {1}")
@MethodSource("surroundings")
abstract class Contract extends WithDatabase {
  private static final String PREFIX = "shop_";

  @Parameter(0)
  Database database;

  @Parameter(1)
  boolean everySetting;

  private DataSource source;
  private String schema;

  static Stream<Arguments> surroundings() {
    // A quick run has H2 alone, and only its defaults.
    boolean quick = "H2".equals(System.getProperty("outbox.databases"));
    List<Boolean> variants = quick ? List.of(false) : List.of(false, true);
    return Stream.of(Database.values())
        .flatMap(database -> variants.stream().map(every -> Arguments.of(database, every)));
  }

  @BeforeEach
  void makeSchema() {
    useSchema(database.newUrl());
    source = sql.source;
    if (everySetting) {
      sql = new Sql(url, PREFIX);
      schema = sql.rows("SELECT " + Dialect.valueOf(database.name()).currentSchema()).get(0);
      HikariDataSource pool = pool(url + driverOptions(), 20);
      pool.setAutoCommit(false);
      pool.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
      source = pool;
    }
  }

  private String driverOptions() {
    return switch (database) {
      case POSTGRESQL -> "&reWriteBatchedInserts=true&prepareThreshold=1";
      case MARIADB -> "&useBulkStmts=true&useServerPrepStmts=true&useAffectedRows=true";
      case MYSQL -> "&rewriteBatchedStatements=true&useServerPrepStmts=true&useAffectedRows=true";
      case H2 -> "";
    };
  }

  @Override
  DataSource source() {
    return source;
  }

  @Override
  Outbox.Builder builder(DataSource from) {
    Outbox.Builder builder = super.builder(from);
    return everySetting
        ? builder
            .keepFinished(Duration.ofDays(1))
            .schema(schema)
            .tablePrefix(PREFIX)
            .statementTimeout(Duration.ofSeconds(20))
            .fitThreadsToPool()
        : builder;
  }

  Inbox.Builder inbox() {
    Inbox.Builder builder = Inbox.builder(source).keepFor(Duration.ofDays(1));
    return everySetting
        ? builder.schema(schema).tablePrefix(PREFIX).statementTimeout(Duration.ofSeconds(20))
        : builder;
  }

  /** Runs a script of the jar, as a team with its own migrations would. */
  void runScript(String script) {
    sql.run(script.replaceAll("(?m)^--.*", "").strip().split(";", 0));
  }

  String shipped(String set) throws IOException {
    String name =
        "/dev/belfry/%1$s/%2$s/V1__belfry_%1$s.sql"
            .formatted(set, database.name().toLowerCase(Locale.ROOT));
    try (InputStream script = Outbox.class.getResourceAsStream(name)) {
      return new String(script.readAllBytes(), UTF_8);
    }
  }

  /** Flyway refuses a script that has changed, so a shipped one is held to its first text. */
  void restoreFormatOne(String set) throws IOException {
    Path format = Path.of("src/test/formats", set + "-1");
    assertThat(HexFormat.of().formatHex(Texts.sha256(shipped(set))))
        .isIn(Files.readAllLines(format.resolve("scripts.sha256")));
    runScript(shipped(set));
    runScript(Files.readString(format.resolve("rows.sql")));
  }
}
