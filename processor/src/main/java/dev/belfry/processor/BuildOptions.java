package dev.belfry.processor;

import com.google.auto.service.AutoService;
import dev.belfry.support.Wording;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * Declares Belfry's options, and looks for contracts with no schema and for listeners in local
 * classes. The compiler warns of an option unless a processor that it has run declares it, and it
 * runs this one even where there is no annotation.
 */
@AutoService(Processor.class)
public final class BuildOptions extends AbstractProcessor {
  /** The folder of the contract files. */
  public static final String CONTRACTS = "belfry.contracts";

  /** Whether contract files are written. */
  public static final String UPDATE_CONTRACTS = "belfry.contracts.update";

  /** Whether AsyncAPI documents are written. */
  public static final String CATALOGUE = "belfry.catalogue";

  /** What comes before an event's name in its address in those documents. */
  public static final String CATALOGUE_PREFIX = "belfry.catalogue.prefix";

  /** Whether a map is written for each wiring. */
  public static final String WIRING_MAPS = "belfry.wiring.maps";

  private @Nullable Path folder;

  /** Called by the compiler. */
  public BuildOptions() {}

  @Override
  public synchronized void init(ProcessingEnvironment environment) {
    super.init(environment);
    try {
      LocalListeners.watch(environment);
    } catch (IllegalArgumentException | LinkageError anotherCompiler) {
      // It shows no local class, and so the bus has to refuse such an object.
    }
  }

  @Override
  public Set<String> getSupportedOptions() {
    return Set.of(CONTRACTS, UPDATE_CONTRACTS, CATALOGUE, CATALOGUE_PREFIX, WIRING_MAPS);
  }

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of("*");
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    String option = processingEnv.getOptions().get(CONTRACTS);
    if (option == null || option.isBlank()) {
      return false;
    }
    if (folder == null) {
      ElementFilter.typesIn(round.getRootElements()).stream()
          .findFirst()
          .ifPresent(compiled -> locate(option, compiled));
    }
    if (round.processingOver() && !round.errorRaised() && folder != null) {
      OrphanedContracts.report(processingEnv, folder);
    }
    return false;
  }

  private void locate(String option, TypeElement compiled) {
    try {
      folder = ContractFolder.resolve(option, processingEnv, compiled);
    } catch (IllegalArgumentException reportedOnEachSchema) {
      folder = null;
    }
  }

  /** Reads an option that is a switch, and reports a value that is neither on nor off. */
  public static boolean isOn(
      ProcessingEnvironment environment, String option, TypeElement type, Report report) {
    String value =
        Objects.requireNonNullElse(environment.getOptions().getOrDefault(option, "false"), "true");
    if (!value.equals("true") && !value.equals("false")) {
      report.error(
          type, "-A" + option + " is " + Wording.quote(value) + ". Make it true or false.");
    }
    return value.equals("true");
  }
}
