package dev.belfry.processor.http;

import static javax.lang.model.element.Modifier.ABSTRACT;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.http.ClientModel.Role;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Knows which types the runtime can turn into the text of a path, query, header or form. */
final class WireTypes {
  /** Ends the walk of a type that holds itself, as Jackson's trees do. */
  private static final int DEEPEST = 16;

  private final Elements elements;
  private final Types types;

  WireTypes(ProcessingEnvironment environment) {
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
  }

  static boolean isRecord(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        && Declarations.element(type).getKind() == ElementKind.RECORD;
  }

  boolean isMap(TypeMirror type) {
    return Declarations.asSupertype(type, Map.class, types).isPresent();
  }

  /**
   * Returns a component and its constructor parameter, which in a class file has its annotations.
   */
  private Stream<Element> annotatedForms(TypeElement record, RecordComponentElement component) {
    int index = record.getRecordComponents().indexOf(component);
    return Stream.concat(
        Stream.of(component),
        ElementFilter.constructorsIn(record.getEnclosedElements()).stream()
            .filter(
                constructor ->
                    constructor.getParameters().size() == record.getRecordComponents().size())
            .map(constructor -> constructor.getParameters().get(index)));
  }

  /** Returns the annotation of a record's component, if it has one. */
  Optional<Mark> markOf(TypeElement record, RecordComponentElement component) {
    return annotatedForms(record, component)
        .flatMap(
            form ->
                ParameterReader.ROLES.stream().flatMap(role -> Annotated.find(form, role).stream()))
        .findFirst()
        .map(Mark::of);
  }

  /**
   * Returns the part of a type that would be sent as something like {@code Filter@1b6d3586}, if
   * any.
   */
  Optional<TypeMirror> withoutText(TypeMirror type, Mark mark, Formats formats) {
    return withoutText(type, mark, formats, 0);
  }

  private Optional<TypeMirror> withoutText(TypeMirror type, Mark mark, Formats formats, int depth) {
    if (depth == DEEPEST || formats.covers(type, types)) {
      return Optional.empty();
    }
    Optional<TypeMirror> item = item(type);
    if (item.isPresent()) {
      return (mark.role() == Role.PATH || (isMap(type) && !mark.nests()))
          ? Optional.of(type)
          : withoutText(item.get(), mark, formats, depth + 1);
    }
    boolean hasText =
        isRecord(type)
            ? (mark.nests() || declaresToString(Declarations.element(type)))
            : (type.getKind().isPrimitive()
                || (type.getKind() == TypeKind.DECLARED
                    && prints(Declarations.element(type))
                    && !isKnownToHaveNone(type)));
    return hasText ? Optional.empty() : Optional.of(type);
  }

  private boolean isKnownToHaveNone(TypeMirror type) {
    return Stream.of(
            InputStream.class,
            BaseStream.class,
            Iterator.class,
            Future.class,
            Content.class,
            Headers.class)
        .anyMatch(kind -> Declarations.asSupertype(type, kind, types).isPresent());
  }

  /** The one that a compiler gives to a record is final. */
  static boolean declaresToString(TypeElement type) {
    return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
        .filter(
            method ->
                method.getSimpleName().contentEquals("toString")
                    && method.getParameters().isEmpty())
        .anyMatch(
            method ->
                type.getKind() != ElementKind.RECORD
                    || !method.getModifiers().contains(Modifier.FINAL));
  }

  Optional<TypeMirror> key(TypeMirror type) {
    return Declarations.asSupertype(type, Map.class, types)
        .map(map -> Declarations.argument(map, 0, elements));
  }

  /** Returns what a collection, array, optional or map holds. */
  Optional<TypeMirror> item(TypeMirror type) {
    if (type.getKind() == TypeKind.ARRAY) {
      return Optional.of(((ArrayType) type).getComponentType());
    }
    if (Declarations.is(type, java.nio.file.Path.class)) {
      return Optional.empty();
    }
    if (Declarations.isPrimitiveOptional(type)) {
      return Optional.of(types.getPrimitiveType(TypeKind.INT));
    }
    return Stream.of(Optional.class, Iterable.class, Map.class)
        .flatMap(
            holder ->
                Declarations.asSupertype(type, holder, types)
                    .map(
                        found ->
                            Declarations.argument(found, holder == Map.class ? 1 : 0, elements))
                    .stream())
        .findFirst();
  }

  /** Tells whether a class has a {@code toString} of its own, or stands for others that may. */
  private boolean prints(TypeElement type) {
    return type.getModifiers().contains(ABSTRACT)
        || type.getKind() != ElementKind.CLASS
        || Declarations.is(type.asType(), Object.class)
        || ElementFilter.methodsIn(elements.getAllMembers(type)).stream()
            .anyMatch(
                method ->
                    method.getSimpleName().contentEquals("toString")
                        && method.getParameters().isEmpty()
                        && !Declarations.is(Declarations.owner(method).asType(), Object.class));
  }
}
