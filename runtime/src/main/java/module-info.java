/** What generated emitters and clients run on. */
@SuppressWarnings("module") // The processor, named below, is built after this module.
module dev.belfry.runtime {
  requires transitive dev.belfry.annotations;
  requires static org.jspecify;

  exports dev.belfry.codec;
  exports dev.belfry.events;
  exports dev.belfry.plugins;
  exports dev.belfry.spi;

  // The processor checks names with the runtime's own parsers.
  exports dev.belfry.checks to
      dev.belfry.processor;
  exports dev.belfry.events.names to
      dev.belfry.processor;
}
