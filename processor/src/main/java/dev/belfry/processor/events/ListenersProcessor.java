package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.ListensTo;
import dev.belfry.annotations.On;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import dev.belfry.processor.Services;
import dev.belfry.spi.Registrar;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/** Generates the code that subscribes each class with {@code @On} methods. */
@AutoService(Processor.class)
public final class ListenersProcessor extends GeneratingProcessor {
  /** The name of each class, by that of its registrar. */
  private final Map<String, String> generated = new TreeMap<>();

  /** Called by the compiler. */
  public ListenersProcessor() {
    super(On.class, Library.EVENTS);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    new ListenersReader(processingEnv, type, report)
        .read()
        .ifPresent(
            model -> {
              output.add(ListenersWriter.write(model));
              output.addPublic(ListenersWriter.registrar(model));
              generated.put(model.registrar().canonicalName(), type.getQualifiedName().toString());
            });
  }

  @Override
  protected List<Class<? extends Annotation>> qualifiers() {
    return List.of(ListensTo.class);
  }

  @Override
  protected void finish() {
    if (!generated.isEmpty()) {
      Services services = new Services(processingEnv, Registrar.class.getName(), generated);
      if (compilesAModule()) {
        // A module that never calls Bus.register has no need of them.
        services.checkProvided(true, type -> "A bus could not register " + type);
      }
      services.register(
          "META-INF/belfry/listeners",
          type ->
              type.getEnclosedElements().stream()
                  .anyMatch(member -> Annotated.find(member, On.class).isPresent()));
    }
  }
}
