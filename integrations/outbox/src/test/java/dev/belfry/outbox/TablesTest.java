package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tables are a stored format. */
class TablesTest extends Contract {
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

    runScript(shipped("outbox"));
    Node node = node(Outbox.Builder::checkTablesOnly).start();
    node.commit(emit -> emit.noted("x"));
    node.await("account.noted[x]");

    node.outbox.close();
    sql.run("ALTER TABLE belfry_outbox DROP COLUMN problem");
    assertThatThrownBy(() -> node(Outbox.Builder::checkTablesOnly))
        .isInstanceOf(OutboxException.class);
  }

  @Test
  void outboxesWithPrefixesOfTheirOwnShareASchemaAndNoEvents() {
    Node first = node(settings -> settings.tablePrefix("first_")).start();
    Node second = node(settings -> settings.tablePrefix("second_")).start();

    first.commit(emit -> IntStream.range(0, 50).forEach(n -> emit.paid("key " + n, n)));
    second.commit(emit -> emit.noted("x"));

    first.awaitEmpty();
    second.awaitEmpty();
    assertThat(first.heard).hasSize(50);
    assertThat(second.heard).containsExactly("account.noted[x]");
    assertThat(sql.count("first_outbox_format")).isOne();
  }

  @Test
  void eventIsStoredInTheOutboxWhateverSchemaItsConnectionHas() {
    Node node = node().start();
    String tenant = Database.newName().toUpperCase(Locale.ROOT);
    sql.run("CREATE SCHEMA " + tenant);
    Node elsewhere = node(settings -> settings.schema(tenant.toLowerCase(Locale.ROOT)));

    sql.commit(
        connection -> {
          connection.setSchema(
              database == Database.POSTGRESQL ? tenant.toLowerCase(Locale.ROOT) : tenant);
          connection.setCatalog(tenant);
          node.outbox.within(connection, () -> node.accounts.emit().noted("x"));
        });

    node.await("account.noted[x]");
    assertThat(elsewhere.outbox.backlog().size()).isZero();
    assertThat(sql.count(tenant + ".belfry_outbox_format")).isOne();
  }

  @Test
  void schemaThatIsMissingIsRefusedByName() {
    assertThatThrownBy(() -> node(settings -> settings.schema("biling")))
        .isInstanceOf(OutboxException.class)
        .hasMessageContaining("no schema 'biling'");
  }

  @Test
  void scriptThatWasCutShortIsCompleted() throws IOException {
    runScript(
        shipped("outbox")
            .substring(0, shipped("outbox").indexOf("-- The events that have been heard")));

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

  @Test
  void whatFormatOneStoredIsReadWhole() throws IOException {
    restoreFormatOne("outbox");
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
