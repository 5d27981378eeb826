package dev.belfry.processor;

import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import dev.belfry.codec.DataType;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;

/** Pieces of source that every writer needs. */
public final class Code {
  private Code() {}

  /** Names a type with its type-use annotations, which {@link TypeName#get} leaves out. */
  static TypeName typeName(TypeMirror type, Predicate<AnnotationMirror> writable) {
    TypeName bare =
        switch (type.getKind()) {
          case ARRAY -> ArrayTypeName.of(typeName(((ArrayType) type).getComponentType(), writable));
          case WILDCARD -> wildcard((WildcardType) type, writable);
          case DECLARED -> declared((DeclaredType) type, writable);
          default -> TypeName.get(type);
        };
    List<AnnotationSpec> annotations =
        type.getAnnotationMirrors().stream().filter(writable).map(AnnotationSpec::get).toList();
    return annotations.isEmpty() || type.getKind() == TypeKind.VOID
        ? bare
        : bare.annotated(annotations);
  }

  private static TypeName wildcard(WildcardType type, Predicate<AnnotationMirror> writable) {
    if (type.getSuperBound() != null) {
      return WildcardTypeName.supertypeOf(typeName(type.getSuperBound(), writable));
    }
    TypeMirror bound = type.getExtendsBound();
    return WildcardTypeName.subtypeOf(bound != null ? typeName(bound, writable) : ClassName.OBJECT);
  }

  private static TypeName declared(DeclaredType type, Predicate<AnnotationMirror> writable) {
    ClassName raw = ClassName.get(Declarations.element(type));
    List<TypeName> arguments =
        type.getTypeArguments().stream().map(argument -> typeName(argument, writable)).toList();
    if (type.getEnclosingType().getKind() == TypeKind.DECLARED
        && !type.asElement().getModifiers().contains(STATIC)
        && typeName(type.getEnclosingType(), writable) instanceof ParameterizedTypeName outer) {
      return outer.nestedClass(raw.simpleName(), arguments);
    }
    return arguments.isEmpty()
        ? raw
        : ParameterizedTypeName.get(raw, arguments.toArray(TypeName[]::new));
  }

  /** Names a generic type with its arguments. */
  public static TypeName generic(Class<?> raw, TypeName... arguments) {
    return ParameterizedTypeName.get(ClassName.get(raw), arguments);
  }

  /** Returns a type as a class literal names it. */
  public static TypeName erasure(TypeName type) {
    if (type instanceof ArrayTypeName array) {
      return ArrayTypeName.of(erasure(array.componentType()));
    }
    return type instanceof ParameterizedTypeName generic
        ? generic.rawType().withoutAnnotations()
        : type.withoutAnnotations();
  }

  /** Writes the expression for a type's {@link DataType}. */
  public static CodeBlock dataType(TypeName type) {
    if (type instanceof WildcardTypeName wildcard) {
      return dataType(wildcard.upperBounds().get(0));
    }
    TypeName element = type;
    while (element instanceof ArrayTypeName array) {
      element = array.componentType();
    }
    if (element instanceof ParameterizedTypeName generic && !generic.typeArguments().isEmpty()) {
      return CodeBlock.of(
          "$T.generic($T.class, $L)",
          DataType.class,
          erasure(type),
          list(generic.typeArguments(), Code::dataType));
    }
    return CodeBlock.of("$T.of($T.class)", DataType.class, erasure(type));
  }

  /** Joins a piece of code for each item with commas. */
  public static <T> CodeBlock list(Collection<T> items, Function<T, CodeBlock> code) {
    return items.stream().map(code).collect(CodeBlock.joining(",$W"));
  }

  /** Returns the annotation that suppresses these warnings, or none if there are none. */
  public static List<AnnotationSpec> suppress(Collection<String> warnings) {
    AnnotationSpec.Builder annotation = AnnotationSpec.builder(SuppressWarnings.class);
    warnings.forEach(warning -> annotation.addMember("value", "$S", warning));
    return warnings.isEmpty() ? List.of() : List.of(annotation.build());
  }

  /** Returns an allocator that keeps clear of these names. */
  public static NameAllocator avoiding(Collection<String> taken) {
    NameAllocator names = new NameAllocator();
    new TreeSet<>(taken).forEach(names::newName);
    return names;
  }

  /** Turns {@code itemAdded} into {@code ItemAdded}. */
  public static String capitalized(String name) {
    int first = name.codePointAt(0);
    return Character.toString(Character.toUpperCase(first))
        + name.substring(Character.charCount(first));
  }

  /** Turns {@code itemAdded} into {@code ITEM_ADDED}. */
  public static String constant(String name) {
    return name.replaceAll("(\\p{Ll}|\\d)(\\p{Lu})", "$1_$2").toUpperCase(Locale.ROOT);
  }

  /** Writes the statement that refuses a null argument, as the runtime does. */
  public static CodeBlock refuseNull(String parameter, String what) {
    return CodeBlock.builder()
        .beginControlFlow("if ($N == null)", parameter)
        .addStatement(
            "throw new $T($S)", IllegalArgumentException.class, "The " + what + " is null.")
        .endControlFlow()
        .build();
  }
}
