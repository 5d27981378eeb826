/** Brings the events, HTTP and plugins. */
module dev.belfry.runtime {
  requires transitive dev.belfry.events;
  requires transitive dev.belfry.http;
  requires transitive dev.belfry.plugins;
}
