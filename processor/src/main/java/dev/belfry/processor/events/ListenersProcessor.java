package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.On;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import javax.annotation.processing.Processor;
import javax.lang.model.element.TypeElement;

/** Generates the code that subscribes each class with {@code @On} methods. */
@AutoService(Processor.class)
public final class ListenersProcessor extends GeneratingProcessor {
  /** Called by the compiler. */
  public ListenersProcessor() {
    super(On.class, Library.EVENTS);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    new ListenersReader(processingEnv, type, report)
        .read()
        .map(ListenersWriter::write)
        .ifPresent(output::add);
  }
}
