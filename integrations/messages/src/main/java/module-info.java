/** The form in which Belfry's events leave a process. */
@SuppressWarnings("module") // The modules named below are built after this module.
module dev.belfry.messages {
  requires transitive dev.belfry.plugins;
  requires static org.jspecify;

  exports dev.belfry.messages;
  exports dev.belfry.messages.bridge to
      dev.belfry.kafka,
      dev.belfry.nats;
  exports dev.belfry.messages.format to
      dev.belfry.kafka,
      dev.belfry.nats,
      dev.belfry.outbox;
}
