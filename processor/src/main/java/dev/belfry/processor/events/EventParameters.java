package dev.belfry.processor.events;

import com.palantir.javapoet.NameAllocator;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import dev.belfry.processor.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** Reads the parameters of an event, and names them for generated code. */
final class EventParameters {
  /** What a record cannot call a component, and the types that a parameter must not obscure. */
  private static final Set<String> RESERVED =
      Set.of(
          "clone",
          "finalize",
          "getClass",
          "hashCode",
          "notify",
          "notifyAll",
          "toString",
          "wait",
          "Optional",
          "OptionalInt",
          "OptionalLong",
          "OptionalDouble");

  private EventParameters() {}

  /**
   * A schema's class file may have no names, so they are taken from its payload's {@code record} if
   * that exists. Code for a listener is then the same as beside the schema's source.
   */
  static List<EventModel.Parameter> read(Method method, Docs docs, Optional<TypeElement> record) {
    List<String> names = names(method.element().getParameters());
    List<String> identifiers =
        record
            .map(generated -> names(generated.getRecordComponents()))
            .filter(components -> components.size() == names.size())
            .orElseGet(() -> identifiers(names));
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                new EventModel.Parameter(
                    names.get(i),
                    identifiers.get(i),
                    method.typeName(method.parameterTypes().get(i)),
                    docs.parameters().getOrDefault(names.get(i), "")))
        .toList();
  }

  private static List<String> names(List<? extends Element> elements) {
    return elements.stream().map(element -> element.getSimpleName().toString()).toList();
  }

  private static List<String> identifiers(List<String> names) {
    NameAllocator spare = Code.avoiding(names);
    return names.stream()
        .map(name -> RESERVED.contains(name) ? spare.newName(name) : name)
        .toList();
  }
}
