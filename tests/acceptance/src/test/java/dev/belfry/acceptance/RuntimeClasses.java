package dev.belfry.acceptance;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.belfry.events.Bus;
import dev.belfry.http.Resource;
import dev.belfry.plugins.PluginHost;
import java.util.stream.Stream;

/** The classes of the runtime's three jars. */
final class RuntimeClasses {
  static final JavaClasses RUNTIME =
      new ClassFileImporter()
          .importUrls(
              Stream.of(Bus.class, Resource.class, PluginHost.class)
                  .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                  .toList());

  private RuntimeClasses() {}
}
