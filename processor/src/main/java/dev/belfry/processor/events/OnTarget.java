package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.ListensTo;
import dev.belfry.events.Event;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** Works out what an {@code @On} leaves unsaid: from the method's parameter, or from its class. */
final class OnTarget {
  private static final String PAYLOAD = "Payload";

  private final Elements elements;
  private final Annotated on;
  private final ExecutableElement method;

  /** The payload record or interface that the method takes, alone or in an {@code Event}. */
  private @Nullable TypeElement payload;

  private @Nullable TypeElement payloadSchema;

  OnTarget(Annotated on, ExecutableElement method, ExecutableType signature, Elements elements) {
    this.elements = elements;
    this.on = on;
    this.method = method;
    if (signature.getParameterTypes().size() == 1) {
      TypeMirror taken = signature.getParameterTypes().get(0);
      taken =
          Declarations.is(taken, Event.class) ? Declarations.argument(taken, 0, elements) : taken;
      if (taken.getKind() == TypeKind.DECLARED) {
        payload = Declarations.element(taken);
        payloadSchema = schemaOf(Declarations.topLevel(payload));
      }
    }
  }

  private @Nullable TypeElement schemaOf(TypeElement payloads) {
    String name = payloads.getQualifiedName().toString();
    if (!name.endsWith(PAYLOAD)) {
      return null;
    }
    String simple = payloads.getSimpleName().toString();
    return spellings(simple.substring(0, simple.length() - PAYLOAD.length()))
        .map(
            each ->
                elements.getTypeElement(name.substring(0, name.length() - simple.length()) + each))
        .filter(type -> type != null && Annotated.find(type, Events.class).isPresent())
        .findFirst()
        .orElse(null);
  }

  /** In a generated name, each underscore stands for itself or for the dot before a nested type. */
  private static Stream<String> spellings(String name) {
    int at = name.indexOf('_');
    return at < 0
        ? Stream.of(name)
        : spellings(name.substring(at + 1))
            .flatMap(rest -> Stream.of(".", "_").map(mark -> name.substring(0, at) + mark + rest));
  }

  /** Returns the type that is named as the schema, if any is. */
  Optional<TypeMirror> schema() {
    if (on.gives("events")) {
      return Optional.of(on.value("events", TypeMirror.class));
    }
    return payloadSchema != null
        ? Optional.of(payloadSchema.asType())
        : Declarations.withEnclosing(Declarations.owner(method))
            .flatMap(type -> namedBy((TypeElement) type).stream())
            .findFirst();
  }

  private static Optional<TypeMirror> namedBy(TypeElement type) {
    return Annotated.find(type, ListensTo.class)
        .map(found -> found.value("value", TypeMirror.class))
        .or(
            () ->
                Declarations.parents(type).stream()
                    .flatMap(parent -> namedBy(parent).stream())
                    .findFirst());
  }

  /** Returns the pattern that is given, or else that of the payload, if that is the schema's. */
  Optional<String> pattern(SchemaModel schema) {
    if (on.gives("value")) {
      return Optional.of(on.string("value"));
    }
    ClassName taken = payload == null ? null : ClassName.get(payload);
    return schema.payload().equals(taken)
        ? Optional.of("**")
        : schema.events().stream()
            .filter(event -> event.payload().equals(taken))
            .map(EventModel::name)
            .findFirst();
  }
}
