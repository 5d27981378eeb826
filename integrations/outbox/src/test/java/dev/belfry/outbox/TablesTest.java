package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** The tables are a stored format. */
class TablesTest extends WithDatabase {
  private static final Path FORMATS = Path.of("src/test/formats/outbox-1");

  private String shipped() throws IOException {
    String name =
        "/dev/belfry/outbox/" + database.name().toLowerCase(Locale.ROOT) + "/V1__belfry_outbox.sql";
    try (InputStream script = Outbox.class.getResourceAsStream(name)) {
      return new String(script.readAllBytes(), UTF_8);
    }
  }

  private void run(String script) {
    sql.run(script.replaceAll("(?m)^--.*", "").strip().split(";", 0));
  }

  @Test
  void instancesThatStartAtOnceAllSucceed() {
    Waiting.together(6, index -> node().commit(emit -> emit.noted("from " + index)));

    assertThat(sql.count("belfry_outbox")).isEqualTo(6);
    assertThat(sql.rows("SELECT version FROM belfry_outbox_format")).containsExactly("1");
  }

  @Test
  void tablesThatAreOnlyCheckedMustComeFromTheShippedScript() throws IOException {
    assertThatThrownBy(() -> node(Outbox.Builder::checkTablesOnly))
        .isInstanceOf(OutboxException.class)
        .hasMessageContainingAll("missing", "dev/belfry/outbox/");

    run(shipped());
    Node node = node(Outbox.Builder::checkTablesOnly).start();
    node.commit(emit -> emit.noted("x"));
    node.await("account.noted[x]");

    node.outbox.close();
    sql.run("ALTER TABLE belfry_outbox DROP COLUMN problem");
    assertThatThrownBy(() -> node(Outbox.Builder::checkTablesOnly))
        .isInstanceOf(OutboxException.class);
  }

  @Test
  void scriptThatWasCutShortIsCompleted() throws IOException {
    run(shipped().substring(0, shipped().indexOf("-- The events that have been heard")));

    node();

    assertThat(sql.count("belfry_outbox_format")).isOne();
  }

  @Test
  void tablesOfANewerFormatAreRefused() {
    node();
    sql.run("INSERT INTO belfry_outbox_format VALUES (2)");

    assertThatThrownBy(this::node)
        .isInstanceOf(OutboxException.class)
        .hasMessageContaining("format 2, from a newer Belfry");
  }

  /** Flyway refuses a script that has changed, so the shipped one is held to its first text. */
  @Test
  void whatFormatOneStoredIsReadWhole() throws Exception {
    assertThat(
            HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(shipped().getBytes(UTF_8))))
        .isIn(Files.readAllLines(FORMATS.resolve("scripts.sha256")));
    run(shipped());
    run(Files.readString(FORMATS.resolve("rows.sql")));
    Node node = node();
    List<String> named = new CopyOnWriteArrayList<>();
    node.accounts.on(
        "account.paid",
        ListenOptions.defaults().name("mail, 100%"),
        event -> named.add(event.id()));
    node.commit(emit -> emit.paid("a", 3));

    node.start().await("account.noted[new]");
    node.await("account.paid[b, 1]");
    assertThat(node.heard).hasSize(2);
    assertThat(node.awaitDeadLetter().cause()).isEqualTo("was given up after 40 deliveries");
    node.outbox.retry(node.awaitDeadLetter());

    node.awaitEmpty();
    assertThat(node.heard)
        .endsWith("account.paid[a, 1]", "account.paid[a, 2]", "account.paid[a, 3]");
    assertThat(named).hasSize(3).startsWith("id-3", "id-2");
  }
}
