/** Plugin hosts, versions and ranges. */
module dev.belfry.plugins {
  requires transitive dev.belfry.events;
  requires static org.jspecify;

  exports dev.belfry.plugins;

  uses dev.belfry.plugins.PluginDescriptor;
}
