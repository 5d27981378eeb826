/** What generated emitters, listeners and wirings run on. */
@SuppressWarnings("module") // The modules named below are built after this module.
@org.jspecify.annotations.NullMarked
module dev.belfry.events {
  requires transitive dev.belfry.annotations;
  requires static org.jspecify;

  uses dev.belfry.spi.Registrar;

  exports dev.belfry.codec;
  exports dev.belfry.events;
  exports dev.belfry.spi;
  exports dev.belfry.codec.json to
      dev.belfry.gson,
      dev.belfry.http,
      dev.belfry.jackson,
      dev.belfry.jackson2,
      dev.belfry.messages;
  exports dev.belfry.events.access to
      dev.belfry.messages,
      dev.belfry.testing;
  exports dev.belfry.events.closing to
      dev.belfry.plugins;
  exports dev.belfry.events.dispatch to
      dev.belfry.messages,
      dev.belfry.plugins;
  exports dev.belfry.events.handle to
      dev.belfry.messages,
      dev.belfry.plugins;
  exports dev.belfry.events.listeners to
      dev.belfry.messages,
      dev.belfry.plugins;
  exports dev.belfry.events.hosting to
      dev.belfry.http,
      dev.belfry.messages,
      dev.belfry.plugins,
      dev.belfry.spring;
  exports dev.belfry.events.names to
      dev.belfry.processor,
      dev.belfry.testing;
  exports dev.belfry.events.queue to
      dev.belfry.plugins;
  exports dev.belfry.events.setup to
      dev.belfry.plugins;
  exports dev.belfry.support to
      dev.belfry.apache,
      dev.belfry.gson,
      dev.belfry.http,
      dev.belfry.jackson,
      dev.belfry.jackson2,
      dev.belfry.kafka,
      dev.belfry.messages,
      dev.belfry.micrometer,
      dev.belfry.nats,
      dev.belfry.okhttp,
      dev.belfry.outbox,
      dev.belfry.plugins,
      dev.belfry.processor,
      dev.belfry.spring,
      dev.belfry.testing;
}
