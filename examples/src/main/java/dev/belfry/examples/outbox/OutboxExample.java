package dev.belfry.examples.outbox;

import dev.belfry.events.ListenOptions;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.outbox.DeadLetter;
import dev.belfry.outbox.Outbox;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.Statement;
import org.h2.jdbcx.JdbcDataSource;

/** Books rooms in H2. Listeners hear of what commits, and a failed event waits for an operator. */
public final class OutboxExample {
  private final JdbcDataSource database = new JdbcDataSource();
  private final BookingEventsEmitter bookings = BookingEventsEmitter.create();
  private volatile boolean mailIsUp;

  private OutboxExample() {}

  public static void main(String[] args) throws SQLException, InterruptedException {
    new OutboxExample().run();
  }

  private void run() throws SQLException, InterruptedException {
    database.setURL("jdbc:h2:mem:hotel");
    bookings
        .on(ListenOptions.defaults().name("bill"))
        .made((guest, room) -> System.out.println("Bill " + guest + " for room " + room));
    bookings.on(ListenOptions.defaults().name("mail")).made(this::mail);
    bookings.bus().onError(failure -> System.err.println(failure.cause().getMessage()));

    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement();
        Outbox outbox =
            Outbox.builder(database)
                .codec(JacksonCodec.create())
                .share(bookings)
                .maxDeliveries(2)
                .build()) {
      statement.execute("CREATE TABLE bookings (room INTEGER PRIMARY KEY, guest VARCHAR)");
      connection.setAutoCommit(false);
      book(outbox, connection, "guest-1", 12);
      book(outbox, connection, "guest-2", 12);
      book(outbox, connection, "guest-1", 14);
      outbox.start();

      while (outbox.backlog().deadLetters() == 0) {
        Thread.sleep(20);
      }
      mailIsUp = true;
      for (DeadLetter letter : outbox.deadLetters().toList()) {
        System.out.println("Retry " + letter.event() + ", which " + letter.cause());
        outbox.retry(letter);
      }
      while (outbox.backlog().size() > 0) {
        Thread.sleep(20);
      }
    }
  }

  private void book(Outbox outbox, Connection connection, String guest, int room)
      throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO bookings VALUES (?, ?)")) {
      outbox.within(connection, () -> bookings.emit().made(guest, room));
      insert.setInt(1, room);
      insert.setString(2, guest);
      insert.executeUpdate();
      connection.commit();
    } catch (SQLIntegrityConstraintViolationException taken) {
      connection.rollback();
      System.out.println("Room " + room + " is taken, so nobody hears of " + guest);
    }
  }

  private void mail(String guest, int room) {
    if (!mailIsUp) {
      throw new IllegalStateException("The mail server is down.");
    }
    System.out.println("Mail " + guest + " about room " + room);
  }
}
