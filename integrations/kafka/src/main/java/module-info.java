/** Carries Belfry's events between processes, over Kafka. */
@SuppressWarnings("requires-automatic") // The client has only the name of its jar.
module dev.belfry.kafka {
  requires transitive dev.belfry.messages;
  requires kafka.clients;
  requires static org.jspecify;

  exports dev.belfry.kafka;
}
