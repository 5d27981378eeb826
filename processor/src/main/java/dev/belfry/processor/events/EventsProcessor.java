package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import dev.belfry.annotations.WireContract;
import dev.belfry.checks.Wording;
import dev.belfry.processor.BuildOptions;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import dev.belfry.spi.Generated;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/** Generates an emitter and its payload records for each {@code @Events} interface. */
@AutoService(Processor.class)
public final class EventsProcessor extends GeneratingProcessor {

  /** Called by the compiler. */
  public EventsProcessor() {
    super(Events.class);
  }

  @Override
  protected List<Class<? extends Annotation>> qualifiers() {
    return List.of(
        EventName.class,
        Key.class,
        Sticky.class,
        Sequential.class,
        WireContract.class,
        Generated.class);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    Optional<SchemaModel> read = new SchemaReader(processingEnv, type, report).read();
    read.ifPresent(
        schema -> {
          output.add(PayloadWriter.write(schema));
          output.add(new EmitterWriter(schema).write());
          String folder = processingEnv.getOptions().get(BuildOptions.CONTRACTS);
          boolean update =
              BuildOptions.isOn(processingEnv, BuildOptions.UPDATE_CONTRACTS, type, report);
          if (folder != null && !folder.isBlank()) {
            new ContractCheck(processingEnv, type, schema, report).run(folder, update, output);
          } else if (update || processingEnv.getOptions().containsKey(BuildOptions.CONTRACTS)) {
            report.error(
                type, "Contracts need a folder. Pass -A" + BuildOptions.CONTRACTS + "=<folder>.");
          }
          if (BuildOptions.isOn(processingEnv, BuildOptions.CATALOGUE, type, report)) {
            output.addResource(
                "META-INF/asyncapi/" + schema.source().canonicalName() + ".json",
                Catalogue.write(processingEnv, schema, prefix(type, report)));
          }
        });
  }

  private String prefix(TypeElement type, Report report) {
    String prefix =
        Objects.requireNonNullElse(
            processingEnv.getOptions().getOrDefault(BuildOptions.CATALOGUE_PREFIX, "belfry"), "");
    if (!prefix.matches("(?!\\$)[!-~&&[^.*>]]+(\\.[!-~&&[^.*>]]+)*")) {
      report.error(
          type,
          "-A"
              + BuildOptions.CATALOGUE_PREFIX
              + " is "
              + Wording.quote(prefix)
              + ". Make it the bridge's prefix, such as shop.events.");
    }
    return prefix;
  }
}
