package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.Wiring;
import dev.belfry.processor.BuildOptions;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/** Generates the code that subscribes the components of each {@code @Wiring} record. */
@AutoService(Processor.class)
public final class WiringProcessor extends GeneratingProcessor {
  /** Called by the compiler. */
  public WiringProcessor() {
    super(Wiring.class, Library.EVENTS);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    boolean mapped = BuildOptions.isOn(processingEnv, BuildOptions.WIRING_MAPS, type, report);
    new WiringReader(processingEnv, type, report)
        .read()
        .ifPresent(
            wiring -> {
              output.add(new WiringWriter(wiring).write());
              if (mapped) {
                output.addResource(
                    "META-INF/wiring/" + wiring.source().canonicalName() + ".md",
                    WiringMap.write(wiring));
              }
            });
  }
}
