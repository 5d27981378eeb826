package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.SEALED;

import com.palantir.javapoet.TypeName;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Method;
import dev.belfry.processor.TypeUse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * Finds the terms of a schema: its events, and the records, enums and sealed types that they carry.
 */
final class ContractTerms {
  final SortedMap<String, String> signatures = new TreeMap<>();
  final Map<String, Element> declarations = new HashMap<>();

  ContractTerms(SchemaModel schema) {
    for (EventModel event : schema.events()) {
      Method method = event.method();
      Stream<String> parameters =
          IntStream.range(0, event.parameters().size())
              .mapToObj(
                  i ->
                      text(method.parameterTypes().get(i))
                          + " "
                          + event.parameters().get(i).name());
      add(
          "event " + event.name(),
          list(parameters) + " -> " + text(method.returnType()),
          method.element());
      method.parameterTypes().forEach(type -> carry(type, method.element()));
      carry(method.returnType(), method.element());
    }
  }

  /** Returns the records, enums and sealed types, in the order of their terms. */
  Stream<TypeElement> carried() {
    return ElementFilter.typesIn(signatures.keySet().stream().map(declarations::get).toList())
        .stream();
  }

  private void carry(TypeMirror type, Element user) {
    TypeUse.requireResolved(type, user);
    TypeUse.parts(type).stream()
        .filter(part -> part.getKind() == TypeKind.DECLARED)
        .map(Declarations::element)
        .forEach(this::carry);
  }

  private void carry(TypeElement type) {
    String name = type.getQualifiedName().toString();
    if (name.startsWith("java.")) {
      return; // The JDK's types change with the JDK, which is not the schema's doing.
    }
    if (type.getKind() == ElementKind.RECORD) {
      List<? extends RecordComponentElement> components = type.getRecordComponents();
      if (add(
          "record " + name,
          list(components.stream().map(part -> text(part.asType()) + " " + part.getSimpleName())),
          type)) {
        components.forEach(part -> carry(part.asType(), type));
      }
    } else if (type.getKind() == ElementKind.ENUM) {
      add("enum " + name, list(Declarations.constants(type).stream().sorted()), type);
    } else if (type.getModifiers().contains(SEALED)
        && add(
            "sealed " + name,
            list(type.getPermittedSubclasses().stream().map(ContractTerms::text).sorted()),
            type)) {
      type.getPermittedSubclasses().forEach(permitted -> carry(permitted, type));
    }
  }

  private boolean add(String term, String signature, Element declaration) {
    declarations.put(term, declaration);
    return signatures.put(term, signature) == null;
  }

  /** Spells a type without its annotations, and the same under any compiler. */
  private static String text(TypeMirror type) {
    return TypeName.get(type).toString();
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "(", ")"));
  }
}
