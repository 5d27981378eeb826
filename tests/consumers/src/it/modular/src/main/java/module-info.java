module shop {
  requires dev.belfry.runtime;

  provides dev.belfry.plugins.PluginDescriptor with
      shop.Main_AuditDescriptor;
}
