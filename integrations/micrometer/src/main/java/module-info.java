/** Metrics and traces of Belfry's events and HTTP calls. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // Their names are fixed in their manifests.
module dev.belfry.micrometer {
  requires transitive dev.belfry.http;
  requires transitive micrometer.commons;
  requires transitive micrometer.core;
  requires transitive micrometer.observation;
  requires static dev.belfry.kafka;
  requires static dev.belfry.nats;
  requires static dev.belfry.outbox;
  requires static org.jspecify;

  exports dev.belfry.micrometer;
}
