package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.processor.Code;
import java.util.List;

/** Writes a schema's sealed payload interface. */
final class PayloadWriter {
  private PayloadWriter() {}

  // public sealed interface OrderEventsPayload {
  //   record Placed(Order order) implements OrderEventsPayload {}
  // }
  static TypeSpec.Builder write(SchemaModel schema) {
    TypeSpec.Builder payload =
        TypeSpec.interfaceBuilder(schema.payload())
            .addJavadoc(
                "The arguments of the events of {@link $T}, as one record per event.\n",
                schema.source())
            .addAnnotations(Code.suppress(schema.warnings()))
            .addModifiers(SEALED);
    schema.events().forEach(event -> payload.addType(record(schema, event)));
    return payload;
  }

  private static TypeSpec record(SchemaModel schema, EventModel event) {
    boolean holdsArray =
        event.parameters().stream()
            .anyMatch(parameter -> parameter.type() instanceof ArrayTypeName);
    return TypeSpec.recordBuilder(event.payload())
        .addJavadoc(event.summary("The arguments of"))
        .addJavadoc(event.parameters().isEmpty() ? "" : "\n")
        .addJavadoc(event.parameterDocs())
        .addAnnotations(event.method().deprecation())
        .addAnnotations(Code.suppress(holdsArray ? List.of("ArrayRecordComponent") : List.of()))
        .addModifiers(PUBLIC, STATIC)
        .addSuperinterface(schema.payload())
        .recordConstructor(
            MethodSpec.constructorBuilder().addParameters(event.parameterSpecs()).build())
        .build();
  }
}
