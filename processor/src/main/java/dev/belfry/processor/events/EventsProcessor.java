package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import dev.belfry.annotations.WireContract;
import dev.belfry.processor.BuildOptions;
import dev.belfry.processor.ClassFiles;
import dev.belfry.processor.ContractFolder;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import dev.belfry.spi.Generated;
import dev.belfry.support.Wording;
import java.lang.annotation.Annotation;
import java.nio.file.Path;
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
    super(Events.class, Library.EVENTS);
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
    new SchemaReader(processingEnv, type, report)
        .read()
        .ifPresent(schema -> generate(type, schema, report, output));
  }

  private void generate(TypeElement type, SchemaModel schema, Report report, Output output) {
    output.add(PayloadWriter.write(schema));
    output.add(new EmitterWriter(schema).write());
    boolean update = BuildOptions.isOn(processingEnv, BuildOptions.UPDATE_CONTRACTS, type, report);
    Optional<Path> contracts = contracts(type, update, report);
    contracts.ifPresent(
        folder ->
            new ContractCheck(processingEnv, type, schema, report).run(folder, update, output));
    boolean catalogue = BuildOptions.isOn(processingEnv, BuildOptions.CATALOGUE, type, report);
    if (catalogue) {
      output.addResource(
          "META-INF/asyncapi/" + schema.source().canonicalName() + ".json",
          Catalogue.write(processingEnv, schema, prefix(type, report)));
    }
    if (!new MadeUpNames(schema, report, processingEnv.getElementUtils())
        .warn(catalogue || contracts.isPresent())) {
      ClassFiles.checkParents(schema.events().stream().map(EventModel::method).toList(), report);
    }
    if (catalogue || (contracts.isPresent() && schema.wire())) {
      ClassFiles.checkRecords(new ContractTerms(schema).carried(), report);
    }
  }

  private Optional<Path> contracts(TypeElement type, boolean update, Report report) {
    String option = processingEnv.getOptions().get(BuildOptions.CONTRACTS);
    if (option != null && !option.isBlank()) {
      try {
        return Optional.of(ContractFolder.resolve(option, processingEnv, type));
      } catch (IllegalArgumentException refusal) {
        report.error(type, "The contracts' folder cannot be used. " + refusal.getMessage());
      }
    } else if (update || processingEnv.getOptions().containsKey(BuildOptions.CONTRACTS)) {
      report.error(
          type, "Contracts need a folder. Pass -A" + BuildOptions.CONTRACTS + "=<folder>.");
    }
    return Optional.empty();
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
