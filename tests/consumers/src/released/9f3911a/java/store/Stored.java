package store;

import static store.Main.expect;

import dev.belfry.events.Bus;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.micrometer.BusMetrics;
import dev.belfry.micrometer.OutboxMetrics;
import dev.belfry.outbox.Outbox;
import dev.belfry.testing.EventRecorder;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.h2.jdbcx.JdbcDataSource;

final class Stored {
  private Stored() {}

  static void run() throws SQLException {
    JdbcDataSource database = new JdbcDataSource();
    database.setURL("jdbc:h2:mem:stored;DB_CLOSE_DELAY=-1");
    MeterRegistry meters = new SimpleMeterRegistry();
    SalesEmitter sales = SalesEmitter.of(Bus.builder().statistics().build());
    BusMetrics.of(sales.bus()).bindTo(meters);
    try (EventRecorder heard = EventRecorder.on(sales.bus());
        Outbox outbox = Outbox.builder(database).codec(JacksonCodec.create()).share(sales).build();
        Connection transaction = database.getConnection()) {
      OutboxMetrics.of(outbox).bindTo(meters);
      transaction.setAutoCommit(false);
      outbox.within(transaction, () -> sales.emit().made("t", 1));
      transaction.rollback();
      outbox.within(
          transaction,
          () -> {
            sales.emit().made("t", 2);
            sales.emit().refunded(new Sales.Refund("t", 3));
          });
      transaction.commit();
      expect(2.0, meters.get("belfry.outbox.backlog").gauge().value());
      try (var keys =
          transaction
              .createStatement()
              .executeQuery("SELECT COUNT(DISTINCT event_key) FROM belfry_outbox")) {
        expect(1, keys.next() ? keys.getInt(1) : 0);
      }

      outbox.start();
      expect(2, heard.await(SalesPayload.Made.class).cents());
      expect(3, heard.await(SalesPayload.Refunded.class).refund().cents());
      expect(List.of(), heard.failures());
      expect(
          1.0,
          meters.get("belfry.events.emitted").tag("event", "sale.made").functionCounter().count());
    }
  }
}
