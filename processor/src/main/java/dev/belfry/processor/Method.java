package dev.belfry.processor;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.TypeName;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * An abstract method as the annotated interface has it: with inherited type variables filled in.
 *
 * @param declarations the declaration that counts, then those that it overrides or repeats
 * @param overloads the other methods of its name, whatever their modifiers
 */
public record Method(
    List<ExecutableElement> declarations,
    List<ExecutableElement> overloads,
    List<? extends TypeMirror> parameterTypes,
    TypeMirror returnType,
    List<? extends TypeMirror> thrownTypes,
    Predicate<AnnotationMirror> writable) {

  /** Returns the declaration that counts. */
  public ExecutableElement element() {
    return declarations.get(0);
  }

  /** Returns the method's name. */
  public String name() {
    return element().getSimpleName().toString();
  }

  /** Finds an annotation on the nearest declaration that has it. */
  public Optional<Annotated> find(Class<? extends Annotation> annotation) {
    return declarations.stream()
        .flatMap(method -> Annotated.find(method, annotation).stream())
        .findFirst();
  }

  /** Returns every type in the signature. */
  public List<TypeMirror> signature() {
    List<TypeMirror> signature = new ArrayList<>(parameterTypes);
    signature.add(returnType);
    signature.addAll(thrownTypes);
    return signature;
  }

  /** Returns the method's {@code @Deprecated}, for generated code to carry. */
  public List<AnnotationSpec> deprecation() {
    return Annotated.find(element(), Deprecated.class).stream()
        .map(annotation -> AnnotationSpec.get(annotation.mirror()))
        .toList();
  }

  /** Names a type of its signature, with those of its annotations that generated code can write. */
  public TypeName typeName(TypeMirror type) {
    return Code.typeName(type, writable);
  }

  /** Returns the {@code @Nullable} that is on a declaration, unless its type has it too. */
  public List<AnnotationSpec> declaredNullable(Element declaration, TypeMirror type) {
    boolean onTheType =
        TypeUse.parts(type).stream()
            .limit(type.getKind() == TypeKind.ARRAY ? 2 : 1)
            .anyMatch(Declarations::isNullable);
    return declaration.getAnnotationMirrors().stream()
        .filter(
            mirror ->
                !onTheType
                    && mirror
                        .getAnnotationType()
                        .asElement()
                        .getSimpleName()
                        .contentEquals("Nullable")
                    && writable.test(mirror))
        .map(AnnotationSpec::get)
        .toList();
  }
}
