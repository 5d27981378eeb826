package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Database;
import dev.belfry.fixtures.Sql;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The outbox module's inbox, for events that come from a broker. */
class OnceTest extends WithBroker {
  private static final String NORTH = "urn:uuid:7d1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10";
  private static final String SOUTH = "urn:uuid:0c1f6f0e-58a1-4c0b-9a53-3f2c1d9e8b10";

  private static byte[] scanned(String source, int number) {
    return """
        {"specversion":"1.0","source":"%s","type":"parcel.scanned","id":"1","data":{"number":%d}}"""
        .formatted(source, number)
        .getBytes(UTF_8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void repeatHasNoEffectAndAnotherProducersEqualIdHas(boolean stored) throws Exception {
    Sql sql = new Sql(Database.H2.newUrl());
    sql.run("CREATE TABLE scans (number INTEGER)");
    Node node = node();
    AtomicInteger heard = new AtomicInteger();
    try (dev.belfry.outbox.Inbox inbox =
        dev.belfry.outbox.Inbox.builder(sql.source).keepFor(Duration.ofDays(1)).build()) {
      node.parcels.on(
          "parcel.scanned",
          event -> {
            inbox.once(
                "scans",
                event,
                transaction ->
                    Sql.execute(
                        transaction, "INSERT INTO scans VALUES (" + event.args().get(0) + ")"));
            heard.incrementAndGet();
          });
      node.start(
          settings ->
              (stored ? settings.jetStream(STREAM.durable("scans")) : settings)
                  .share(node.parcels));

      for (byte[] message : List.of(scanned(NORTH, 1), scanned(NORTH, 1), scanned(SOUTH, 2))) {
        node.connection.publish("belfry.parcel.scanned", message);
      }

      Waiting.until(() -> heard.get() == 3);
    }
    assertThat(sql.rows("SELECT number FROM scans")).containsExactlyInAnyOrder("1", "2");
  }
}
