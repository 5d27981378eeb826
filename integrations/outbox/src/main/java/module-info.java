/** Stores Belfry's events in a JDBC transaction, and delivers them after the commit. */
module dev.belfry.outbox {
  requires transitive dev.belfry.messages;
  requires transitive java.sql;
  requires static org.jspecify;

  exports dev.belfry.outbox;
}
