package dev.belfry.processor;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.SEALED;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Questions about elements and types that every reader asks. */
public final class Declarations {
  private Declarations() {}

  /** Tells whether a type is the given class, whatever its type arguments. */
  public static boolean is(TypeMirror type, Class<?> candidate) {
    return type.getKind() == TypeKind.DECLARED
        && element(type).getQualifiedName().contentEquals(candidate.getCanonicalName());
  }

  /** Returns the declaration of a class or interface type. */
  public static TypeElement element(TypeMirror type) {
    return (TypeElement) ((DeclaredType) type).asElement();
  }

  /** Returns a type argument, or its upper bound; {@code Object} if there is neither. */
  public static TypeMirror argument(TypeMirror type, int index, Elements elements) {
    List<? extends TypeMirror> arguments = ((DeclaredType) type).getTypeArguments();
    TypeMirror argument = arguments.isEmpty() ? null : arguments.get(index);
    if (argument != null && argument.getKind() == TypeKind.WILDCARD) {
      argument = ((WildcardType) argument).getExtendsBound();
    }
    return argument != null ? argument : elements.getTypeElement("java.lang.Object").asType();
  }

  /** Returns the name of a type generated beside {@code type}: {@code Shop_Events} and a suffix. */
  public static ClassName generatedName(TypeElement type, String suffix) {
    ClassName name = ClassName.get(type);
    return ClassName.get(name.packageName(), String.join("_", name.simpleNames()) + suffix);
  }

  /** Returns the top-level type that an element is, or lies in. */
  public static TypeElement topLevel(Element element) {
    Element outer = element;
    while (!(outer.getEnclosingElement() instanceof PackageElement)) {
      outer = Objects.requireNonNull(outer.getEnclosingElement());
    }
    return (TypeElement) outer;
  }

  /** Returns a type and those that enclose it. */
  public static Stream<Element> withEnclosing(TypeElement type) {
    return Stream.<Element>iterate(
        type, TypeElement.class::isInstance, Element::getEnclosingElement);
  }

  /** Tells whether code in any package can name a type. */
  public static boolean isPublic(TypeElement type) {
    return withEnclosing(type).allMatch(element -> element.getModifiers().contains(PUBLIC));
  }

  /** Tells whether a type is private, or lies inside one that is. */
  public static boolean isPrivate(TypeElement type) {
    return withEnclosing(type).anyMatch(element -> element.getModifiers().contains(PRIVATE));
  }

  /**
   * Reports why generated code could not implement an annotated type, and tells whether it is at
   * least an interface, whose methods are worth reading.
   */
  public static boolean checkImplementable(TypeElement type, String annotation, Report report) {
    String name = type.getSimpleName().toString();
    if (type.getKind() != ElementKind.INTERFACE) {
      report.error(
          type,
          annotation
              + " goes on an interface, and "
              + name
              + " is not one. Declare it as an interface.");
      return false;
    }
    if (!type.getTypeParameters().isEmpty()) {
      report.error(
          type,
          name
              + " is generic, so its methods have no fixed types. Move "
              + annotation
              + " to an interface that extends it with type arguments.");
    }
    if (isPrivate(type)) {
      report.error(
          type,
          name
              + " is private or inside a private type, where generated code cannot see it. Remove 'private'.");
    }
    if (type.getModifiers().contains(SEALED)) {
      report.error(
          type, name + " is sealed, so generated code cannot implement it. Remove 'sealed'.");
    }
    return true;
  }

  /** Returns the type that declares a method. */
  public static TypeElement owner(ExecutableElement method) {
    return (TypeElement) Objects.requireNonNull(method.getEnclosingElement());
  }

  /** Tells whether a type is {@code CompletionStage} or {@code CompletableFuture}. */
  public static boolean isStage(TypeMirror type) {
    return is(type, CompletionStage.class) || is(type, CompletableFuture.class);
  }

  /** Tells whether a type is {@code OptionalInt} or one of its kin. */
  public static boolean isPrimitiveOptional(TypeMirror type) {
    return is(type, OptionalInt.class)
        || is(type, OptionalLong.class)
        || is(type, OptionalDouble.class);
  }

  /** Tells whether a type or a declaration has anybody's {@code @Nullable}. */
  public static boolean isNullable(javax.lang.model.AnnotatedConstruct annotated) {
    return annotated.getAnnotationMirrors().stream()
        .anyMatch(
            mirror ->
                mirror.getAnnotationType().asElement().getSimpleName().contentEquals("Nullable"));
  }

  /** Returns a type as the given supertype of it, with that one's type arguments. */
  public static Optional<TypeMirror> asSupertype(TypeMirror type, Class<?> supertype, Types types) {
    if (type.getKind() != TypeKind.DECLARED || is(type, supertype)) {
      return is(type, supertype) ? Optional.of(type) : Optional.empty();
    }
    return types.directSupertypes(type).stream()
        .flatMap(parent -> asSupertype(parent, supertype, types).stream())
        .findFirst();
  }

  /**
   * Returns the class and the interfaces that a type directly extends, which must all exist by now.
   */
  public static List<TypeElement> parents(TypeElement type) {
    List<TypeMirror> parents = new ArrayList<>(List.of(type.getSuperclass()));
    parents.addAll(type.getInterfaces());
    parents.forEach(parent -> TypeUse.requireResolved(parent, type));
    return parents.stream()
        .filter(parent -> parent.getKind() == TypeKind.DECLARED)
        .map(Declarations::element)
        .toList();
  }

  /** Finds a checked exception among those thrown that none of those declared covers. */
  public static Optional<? extends TypeMirror> undeclared(
      List<? extends TypeMirror> thrown,
      List<? extends TypeMirror> declared,
      Types types,
      Elements elements) {
    List<TypeMirror> allowed = new ArrayList<>(declared);
    allowed.add(elements.getTypeElement(RuntimeException.class.getName()).asType());
    allowed.add(elements.getTypeElement(Error.class.getName()).asType());
    return thrown.stream()
        .filter(each -> allowed.stream().noneMatch(parent -> types.isSubtype(each, parent)))
        .findFirst();
  }

  /** Returns the names of an enum's constants. */
  public static List<String> constants(TypeElement type) {
    return type.getEnclosedElements().stream()
        .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
        .map(member -> member.getSimpleName().toString())
        .toList();
  }
}
