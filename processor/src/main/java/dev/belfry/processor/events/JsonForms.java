package dev.belfry.processor.events;

import dev.belfry.processor.Declarations;
import dev.belfry.processor.TypeUse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** The parts that a type has in a message, under the names that the Jackson codec gives them. */
final class JsonForms {
  /** Annotations that are read as names, or that change nothing that is written. */
  private static final String UNDERSTOOD =
      "Json(Property|TypeName|Ignore|Alias|Creator|PropertyOrder|PropertyDescription|ClassDescription)";

  /**
   * An argument or a record's component.
   *
   * @param javaName its name in the source
   * @param marks its Jackson annotations whose effect is not known here
   */
  record Member(String name, String javaName, TypeMirror type, boolean nullable, String marks) {
    boolean isOptional() {
      return nullable
          || Declarations.is(type, Optional.class)
          || Declarations.isPrimitiveOptional(type);
    }
  }

  private JsonForms() {}

  static List<Member> arguments(EventModel event) {
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < event.parameters().size(); i++) {
      String name = event.parameters().get(i).name();
      members.add(
          new Member(name, name, event.method().parameterTypes().get(i), event.isNullable(i), ""));
    }
    return members;
  }

  static List<Member> components(DeclaredType type, Types types) {
    TypeElement record = Declarations.element(type);
    List<Member> members = new ArrayList<>();
    for (RecordComponentElement component : record.getRecordComponents()) {
      String name = component.getSimpleName().toString();
      TypeUse.requireResolved(component.asType(), record);
      // An annotation on a component lands on its field, and on an accessor that is not written
      // out.
      List<Element> places =
          Stream.<Element>concat(
                  Stream.of(component.getAccessor()),
                  ElementFilter.fieldsIn(record.getEnclosedElements()).stream()
                      .filter(field -> field.getSimpleName().contentEquals(name)))
              .toList();
      TypeMirror actual =
          record.getTypeParameters().isEmpty()
              ? component.asType()
              : ((ExecutableType) types.asMemberOf(type, component.getAccessor())).getReturnType();
      boolean nullable =
          Stream.of(actual, component.asType(), component.getAccessor())
                  .anyMatch(Declarations::isNullable)
              && jackson(places).noneMatch(mark -> spell(mark).contains(".required-true"));
      if (jackson(places)
          .noneMatch(mark -> name(mark).equals("JsonIgnore") && !"false".equals(value(mark)))) {
        members.add(
            new Member(named(places, "JsonProperty", name), name, actual, nullable, marks(places)));
      }
    }
    return members;
  }

  /** Returns a type as one that is written as an array, for its element type. */
  static Optional<TypeMirror> asArray(DeclaredType type, Types types) {
    return Declarations.is(type, Iterable.class)
        ? Optional.of(type)
        : asContainer(type, Collection.class, types);
  }

  /** Returns a type as a collection or a map, for its arguments. */
  static Optional<TypeMirror> asContainer(DeclaredType type, Class<?> container, Types types) {
    // A supertype's arguments lose their annotations, and those of the JDK's types are the same.
    boolean isJdk = Declarations.element(type).getQualifiedName().toString().startsWith("java.");
    return Declarations.asSupertype(type, container, types)
        .map(
            found ->
                isJdk
                        && ((DeclaredType) found).getTypeArguments().size()
                            == type.getTypeArguments().size()
                    ? type
                    : found);
  }

  static List<String> constants(TypeElement type) {
    return type.getEnclosedElements().stream()
        .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
        .map(
            constant ->
                named(List.of(constant), "JsonProperty", constant.getSimpleName().toString()))
        .toList();
  }

  static boolean isSealed(TypeElement type) {
    return type.getModifiers().contains(Modifier.SEALED)
        && type.getKind() != ElementKind.ENUM
        && (type.getKind().isInterface() || type.getModifiers().contains(Modifier.ABSTRACT))
        && !type.getQualifiedName().toString().startsWith("java.");
  }

  /** Returns the classes that a value of a sealed type can have, by their tags. */
  static SortedMap<String, DeclaredType> subtypes(DeclaredType sealed, Types types) {
    SortedMap<String, DeclaredType> leaves = new TreeMap<>();
    for (TypeMirror permitted : Declarations.element(sealed).getPermittedSubclasses()) {
      TypeUse.requireResolved(permitted, sealed.asElement());
      TypeElement subtype = Declarations.element(permitted);
      DeclaredType bound = bind(subtype, sealed, types);
      String name = subtype.getSimpleName().toString();
      if (isSealed(subtype)) {
        leaves.putAll(subtypes(bound, types));
      } else {
        leaves.put(
            named(
                List.of(subtype),
                "JsonTypeName",
                Character.toLowerCase(name.charAt(0)) + name.substring(1)),
            bound);
      }
    }
    return leaves;
  }

  /** Gives a subtype the type arguments of its parent, wherever it passes its own on to that. */
  private static DeclaredType bind(TypeElement subtype, DeclaredType parent, Types types) {
    List<TypeMirror> arguments =
        new ArrayList<>(((DeclaredType) subtype.asType()).getTypeArguments());
    for (TypeMirror extended : types.directSupertypes(subtype.asType())) {
      if (extended.getKind() == TypeKind.DECLARED
          && Declarations.element(extended).equals(parent.asElement())) {
        List<? extends TypeMirror> passed = ((DeclaredType) extended).getTypeArguments();
        for (int i = 0; i < Math.min(passed.size(), parent.getTypeArguments().size()); i++) {
          int own = subtype.getTypeParameters().indexOf(types.asElement(passed.get(i)));
          if (own >= 0) {
            arguments.set(own, parent.getTypeArguments().get(i));
          }
        }
      }
    }
    return types.getDeclaredType(subtype, arguments.toArray(TypeMirror[]::new));
  }

  /** Spells the Jackson annotations whose effect is not known here, the same under any compiler. */
  static String marks(List<? extends Element> places) {
    return jackson(places)
        .filter(mark -> !name(mark).matches(UNDERSTOOD))
        .map(mark -> "@" + spell(mark))
        .distinct()
        .sorted()
        .collect(Collectors.joining());
  }

  private static String spell(Object value) {
    if (value instanceof AnnotationMirror mark) {
      return name(mark)
          + mark.getElementValues().entrySet().stream()
              .map(member -> "." + member.getKey().getSimpleName() + "-" + spell(member.getValue()))
              .sorted()
              .collect(Collectors.joining());
    }
    if (value instanceof List<?> items) {
      return items.stream().map(JsonForms::spell).collect(Collectors.joining("_"));
    }
    if (value instanceof AnnotationValue wrapped) {
      return spell(wrapped.getValue());
    }
    if (value instanceof DeclaredType type) {
      return type.asElement().getSimpleName().toString();
    }
    return (value instanceof Element constant ? constant.getSimpleName() : value).toString();
  }

  private static String named(List<? extends Element> places, String annotation, String otherwise) {
    return jackson(places)
        .filter(mark -> name(mark).equals(annotation))
        .map(JsonForms::value)
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse(otherwise);
  }

  private static Stream<AnnotationMirror> jackson(List<? extends Element> places) {
    return places.stream()
        .<AnnotationMirror>flatMap(place -> place.getAnnotationMirrors().stream())
        .filter(
            mark ->
                Declarations.element(mark.getAnnotationType())
                    .getQualifiedName()
                    .toString()
                    .contains(".jackson."));
  }

  private static String name(AnnotationMirror mark) {
    return mark.getAnnotationType().asElement().getSimpleName().toString();
  }

  private static String value(AnnotationMirror mark) {
    return mark.getElementValues().entrySet().stream()
        .filter(member -> member.getKey().getSimpleName().contentEquals("value"))
        .map(member -> spell(member.getValue()))
        .findFirst()
        .orElse("");
  }
}
