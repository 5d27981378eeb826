package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.jackson.JacksonCodec;
import java.time.Duration;
import org.hsqldb.jdbc.JDBCDataSource;
import org.junit.jupiter.api.Test;

class MistakesTest {
  private final AccountEventsEmitter accounts = AccountEventsEmitter.create();

  private static Outbox.Builder builder() {
    return Outbox.builder(new Sql(Database.H2.newUrl()).source);
  }

  @Test
  void incompleteSettingsAreRefusedWithTheRemedy() {
    assertThatIllegalArgumentException().isThrownBy(() -> Outbox.builder(null));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder().share(accounts).build())
        .withMessageContaining("codec(");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder().codec(JacksonCodec.create()).build())
        .withMessageContaining("share(");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder().share(accounts, "account.owner"));
    assertThatIllegalArgumentException().isThrownBy(() -> builder().threads(0));
    assertThatIllegalArgumentException().isThrownBy(() -> builder().lease(Duration.ZERO));
    assertThatIllegalArgumentException().isThrownBy(() -> builder().backoff(null, null));
    assertThatIllegalArgumentException().isThrownBy(() -> ListenOptions.defaults().name(" "));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                builder()
                    .codec(JacksonCodec.create())
                    .share(accounts)
                    .share(AccountEventsEmitter.create())
                    .build())
        .withMessageContaining("two buses");
  }

  @Test
  void anotherDatabaseIsRefusedByName() {
    JDBCDataSource other = new JDBCDataSource();
    other.setUrl("jdbc:hsqldb:mem:other");
    other.setUser("SA");
    other.setPassword("");

    assertThatThrownBy(
            () -> Outbox.builder(other).codec(JacksonCodec.create()).share(accounts).build())
        .isInstanceOf(OutboxException.class)
        .hasMessageContainingAll("PostgreSQL", "MariaDB", "H2", "This database is HSQL");
  }
}
