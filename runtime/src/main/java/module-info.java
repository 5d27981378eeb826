/** What generated emitters and clients run on. */
@SuppressWarnings("module") // The modules named below are built after this module.
module dev.belfry.runtime {
  requires transitive dev.belfry.annotations;
  requires static org.jspecify;

  // Static, so that a program which only emits events runs without it.
  requires static java.net.http;

  exports dev.belfry.codec;
  exports dev.belfry.events;
  exports dev.belfry.http;
  exports dev.belfry.http.crypto;
  exports dev.belfry.http.interceptors;
  exports dev.belfry.plugins;
  exports dev.belfry.spi;
  exports dev.belfry.spi.http;

  uses dev.belfry.plugins.PluginDescriptor;

  exports dev.belfry.codec.json to
      dev.belfry.messages;
  exports dev.belfry.events.access to
      dev.belfry.testing;
  exports dev.belfry.http.transports to
      dev.belfry.apache,
      dev.belfry.okhttp;

  // The processor checks names with the runtime's own parsers.
  exports dev.belfry.checks to
      dev.belfry.processor;
  exports dev.belfry.http.syntax to
      dev.belfry.processor;
  exports dev.belfry.events.names to
      dev.belfry.processor,
      dev.belfry.testing;
}
