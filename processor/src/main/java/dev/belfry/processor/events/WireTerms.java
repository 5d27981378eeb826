package dev.belfry.processor.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.palantir.javapoet.TypeName;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.TypeUse;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Finds the terms of a schema's messages. Each lists members as {@code name: shape}. A shape is
 * {@code ?} for a value that may be absent, {@code []} for an array or {@code {key}} for a map,
 * followed by another shape; or else the name of a simple type or of another term.
 */
final class WireTerms {
  final SortedMap<String, String> signatures = new TreeMap<>();
  final Map<String, Element> declarations = new HashMap<>();
  private final Elements elements;
  private final Types types;

  WireTerms(ProcessingEnvironment environment, SchemaModel schema) {
    elements = environment.getElementUtils();
    types = environment.getTypeUtils();
    for (EventModel event : schema.events()) {
      if (event.travels()) {
        declarations.put("event " + event.name(), event.method().element());
        signatures.put(
            "event " + event.name(), list(members(JsonForms.arguments(event))) + " -> void");
      }
    }
  }

  /** An annotation of unknown effect is part of the name, so that any change to it is noticed. */
  private Stream<String> members(List<JsonForms.Member> members) {
    return members.stream()
        .map(
            member ->
                escape(member.name() + member.marks())
                    + ": "
                    + (member.nullable() ? optional(shape(member.type())) : shape(member.type())));
  }

  private static String optional(String shape) {
    return shape.startsWith("?") ? shape : "?" + shape;
  }

  private String shape(TypeMirror type) {
    return Declarations.isNullable(type) ? optional(present(type)) : present(type);
  }

  private String present(TypeMirror type) {
    if (type.getKind().isPrimitive()) {
      return present(types.boxedClass((PrimitiveType) type).asType());
    }
    if (type.getKind() == TypeKind.ARRAY) {
      TypeMirror component = ((ArrayType) type).getComponentType();
      return switch (component.getKind()) {
        case BYTE -> "Base64";
        case CHAR -> "String";
        default -> "[]" + shape(component);
      };
    }
    return type.getKind() == TypeKind.DECLARED ? declared((DeclaredType) type) : "Object";
  }

  private String declared(DeclaredType type) {
    TypeElement element = Declarations.element(type);
    if (Declarations.is(type, Optional.class)) {
      return optional(argument(type, 0));
    }
    if (Declarations.isPrimitiveOptional(type)) {
      return element.getSimpleName().toString().replace("Optional", "?").replace("Int", "Integer");
    }
    return JsonForms.asArray(type, types)
        .map(collection -> "[]" + argument(collection, 0))
        .or(
            () ->
                JsonForms.asContainer(type, Map.class, types)
                    .map(map -> "{" + argument(map, 0) + "}" + argument(map, 1)))
        .orElseGet(
            () ->
                element.getQualifiedName().toString().startsWith("java.")
                    ? element.getSimpleName().toString()
                    : define(type, element));
  }

  private String argument(TypeMirror type, int index) {
    return shape(Declarations.argument(type, index, elements));
  }

  /** Returns the name of a user's type, which gets a term unless nothing is known of its form. */
  private String define(DeclaredType type, TypeElement element) {
    String name = TypeName.get(type).toString().replace(" ", "").replace(',', ';');
    if (TypeUse.parts(type).size() > JsonSchemas.MAX_ARGUMENTS) {
      return name;
    }
    boolean isRecord = element.getKind() == ElementKind.RECORD;
    boolean isEnum = element.getKind() == ElementKind.ENUM;
    String term = (isRecord ? "record " : isEnum ? "enum " : "sealed ") + name;
    if ((isRecord || isEnum || JsonForms.isSealed(element))
        && declarations.put(term, element) == null) {
      Stream<String> members;
      if (isRecord) {
        members = members(JsonForms.components(type, types));
      } else if (isEnum) {
        members = JsonForms.constants(element).stream().map(WireTerms::escape).sorted();
      } else {
        members =
            JsonForms.subtypes(type, types).entrySet().stream()
                .map(subtype -> escape(subtype.getKey()) + ": " + shape(subtype.getValue()));
      }
      List<Element> places = new ArrayList<>(List.of(element));
      ElementFilter.methodsIn(element.getEnclosedElements()).stream()
          .filter(method -> isEnum || JsonForms.marks(List.of(method)).contains("@JsonValue"))
          .forEach(places::add);
      String marks = JsonForms.marks(places);
      signatures.put(
          term, list(marks.isEmpty() ? members : Stream.concat(members, Stream.of(escape(marks)))));
    }
    return name;
  }

  private static String escape(String name) {
    return URLEncoder.encode(name, UTF_8).replace("%40", "@");
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "(", ")"));
  }
}
