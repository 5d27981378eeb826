/** Carries Belfry's events between processes, over NATS. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // Its name is fixed in its manifest.
module dev.belfry.nats {
  requires transitive dev.belfry.messages;
  requires transitive io.nats.jnats;
  requires static org.jspecify;

  exports dev.belfry.nats;
}
