package dev.belfry.outbox;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A worker's tidying. None of it holds up delivery by failing. For the worker's thread. */
final class Chores {
  private record Chore(
      String failure, Store.Use<Boolean> step, Duration between, Duration after, Alarm due) {}

  private final List<Chore> chores = new ArrayList<>();
  private final Reports reports;

  Chores(TableNames tables, Settings settings, Reports reports) {
    this.reports = reports;
    chores.add(
        new Chore(
            "The outbox cannot be searched for events that have lost their lane",
            new LostLanes(tables)::step,
            Duration.ofMillis(100),
            settings.lease(),
            new Alarm()));
    Duration keep = settings.keepFinished();
    if (keep != null) {
      chores.add(
          new Chore(
              "Finished events cannot be removed",
              new Purge(tables, tables.finished(), "id", "finished_at", keep)::step,
              Duration.ZERO,
              Purge.pauseFor(keep),
              new Alarm()));
    }
  }

  /** Takes one step of each that is due. */
  void run(Session session) throws SQLException {
    for (Chore chore : chores) {
      if (chore.due.isDue()) {
        chore.due.setIn(chore.after);
        try {
          if (chore.step.with(session)) {
            chore.due.setIn(chore.between);
          }
        } catch (SQLException e) {
          if (session.isBroken()) {
            throw e;
          }
          reports.stall(chore.failure, e);
        }
      }
    }
  }
}
