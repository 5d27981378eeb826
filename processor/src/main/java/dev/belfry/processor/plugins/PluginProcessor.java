package dev.belfry.processor.plugins;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import dev.belfry.processor.Services;
import java.util.Map;
import java.util.TreeMap;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/** Generates a descriptor for each {@code @Plugin} class, and lists them all as services. */
@AutoService(Processor.class)
public final class PluginProcessor extends GeneratingProcessor {
  /** The name of each plugin's class, by that of its descriptor. */
  private final Map<String, String> generated = new TreeMap<>();

  /** Called by the compiler. */
  public PluginProcessor() {
    super(Plugin.class, Library.PLUGINS);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    new PluginReader(processingEnv, type, report)
        .read()
        .ifPresent(
            plugin -> {
              output.addPublic(DescriptorWriter.write(plugin));
              generated.put(
                  plugin.descriptor().canonicalName(), type.getQualifiedName().toString());
            });
  }

  @Override
  protected void finish() {
    if (!generated.isEmpty()) {
      Services services = new Services(processingEnv, PluginDescriptor.class.getName(), generated);
      services.checkProvided(false, plugin -> "A host could not discover " + plugin);
      services.register(
          "META-INF/belfry/plugins", type -> Annotated.find(type, Plugin.class).isPresent());
    }
  }
}
