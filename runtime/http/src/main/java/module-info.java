/** What generated HTTP clients run on. */
@SuppressWarnings("module") // The modules named below are built after this module.
module dev.belfry.http {
  requires transitive dev.belfry.events;
  requires static org.jspecify;

  // Static, so that a program with another transport, or with no HTTP, runs without it.
  requires static java.net.http;

  exports dev.belfry.http;
  exports dev.belfry.http.crypto;
  exports dev.belfry.http.interceptors;
  exports dev.belfry.spi.http;
  exports dev.belfry.http.syntax to
      dev.belfry.processor;
  exports dev.belfry.http.transports to
      dev.belfry.apache,
      dev.belfry.okhttp;

  uses dev.belfry.codec.json.JsonCodecProvider;
  uses dev.belfry.http.transports.TransportProvider;
}
