/** Helps to test listeners, clients and interceptors. */
module dev.belfry.testing {
  requires transitive dev.belfry.http;
  requires static org.jspecify;

  exports dev.belfry.testing;
}
