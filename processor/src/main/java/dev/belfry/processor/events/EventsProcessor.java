package dev.belfry.processor.events;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import dev.belfry.spi.Generated;
import java.lang.annotation.Annotation;
import java.util.List;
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
    return List.of(EventName.class, Sticky.class, Sequential.class, Generated.class);
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    Optional<SchemaModel> read = new SchemaReader(processingEnv, type, report).read();
    read.ifPresent(
        schema -> {
          output.add(PayloadWriter.write(schema));
          output.add(new EmitterWriter(schema).write());
        });
  }
}
