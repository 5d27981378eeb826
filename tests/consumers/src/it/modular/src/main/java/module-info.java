module shop {
  requires dev.belfry.runtime;

  provides dev.belfry.plugins.PluginDescriptor with
      shop.Main_AuditDescriptor;
  provides dev.belfry.spi.Registrar with
      shop.Main_AuditListeners_Registrar;
}
