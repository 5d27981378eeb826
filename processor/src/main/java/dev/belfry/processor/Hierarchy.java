package dev.belfry.processor;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** An interface with all that it extends. */
public final class Hierarchy {
  private final TypeElement type;
  private final Types types;
  private final Report report;
  private final TypeUse typeUse;

  /** Each interface comes after those that it extends. */
  private final Set<TypeElement> interfaces = new LinkedHashSet<>();

  private final Map<String, List<ExecutableElement>> byName;

  /** Reads the hierarchy of an interface. */
  public Hierarchy(TypeElement type, Types types, Report report, TypeUse typeUse) {
    this.typeUse = typeUse;
    this.report = report;
    this.type = type;
    this.types = types;
    visit(type);
    this.byName =
        interfaces.stream()
            .flatMap(owner -> ElementFilter.methodsIn(owner.getEnclosedElements()).stream())
            .collect(Collectors.groupingBy(method -> method.getSimpleName().toString()));
    interfaces.forEach(typeUse::noteImplemented);
    interfaces.stream()
        .filter(report::isInSource)
        .forEach(each -> Kotlin.checkAbstract(each, report));
  }

  private void visit(TypeElement current) {
    Declarations.parents(current).stream()
        .filter(parent -> parent.getKind().isInterface())
        .forEach(this::visit);
    interfaces.add(current);
  }

  /**
   * Returns the names of the nested types and constants, which hide others in an implementation.
   */
  public Set<String> memberNames() {
    return interfaces.stream()
        .flatMap(owner -> owner.getEnclosedElements().stream())
        .filter(member -> member.getKind() != ElementKind.METHOD)
        .map(member -> member.getSimpleName().toString())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the names of all its methods. */
  public Set<String> methodNames() {
    return byName.keySet();
  }

  /** Returns the methods that an implementation must have, inherited ones first. */
  public List<Method> abstractMethods() {
    return methods(inForce -> inForce.stream().noneMatch(ExecutableElement::isDefault));
  }

  /** Returns the default methods that it inherits and does not override. */
  public List<Method> inheritedDefaults() {
    return methods(
        inForce ->
            inForce.stream()
                .allMatch(
                    method -> method.isDefault() && !Declarations.owner(method).equals(type)));
  }

  private List<Method> methods(Predicate<List<ExecutableElement>> wanted) {
    Map<String, List<ExecutableElement>> bySignature = new LinkedHashMap<>();
    for (TypeElement owner : interfaces) {
      for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements())) {
        if (!method.getModifiers().contains(STATIC) && !method.getModifiers().contains(PRIVATE)) {
          method
              .getParameters()
              .forEach(parameter -> TypeUse.requireResolved(parameter.asType(), method));
          TypeUse.requireResolved(method.getReturnType(), method);
          method.getThrownTypes().forEach(thrown -> TypeUse.requireResolved(thrown, method));
          bySignature
              .computeIfAbsent(signature(method, asMember(method)), key -> new ArrayList<>())
              .add(0, method);
        }
      }
    }
    bySignature.keySet().removeAll(Set.of("toString()", "hashCode()", "equals(java.lang.Object)"));
    return bySignature.values().stream().flatMap(same -> merge(same, wanted).stream()).toList();
  }

  private String signature(ExecutableElement method, ExecutableType seenAs) {
    return seenAs.getParameterTypes().stream()
        .map(parameter -> TypeName.get(types.erasure(parameter)).toString())
        .collect(Collectors.joining(",", method.getSimpleName() + "(", ")"));
  }

  /** Makes one method of the declarations of a signature, unless a default method implements it. */
  private Optional<Method> merge(
      List<ExecutableElement> declarations, Predicate<List<ExecutableElement>> wanted) {
    List<ExecutableElement> inForce = inForce(declarations);
    if (!wanted.test(inForce)) {
      return Optional.empty();
    }
    if (inForce.stream()
            .map(method -> signature(method, (ExecutableType) method.asType()))
            .distinct()
            .count()
        > 1) {
      reportAmbiguous(inForce.get(0));
    }
    ExecutableElement chosen = inForce.get(0);
    for (ExecutableElement other : inForce) {
      TypeMirror returned = asMember(other).getReturnType();
      if (returned.getKind() != TypeKind.VOID
          && types.isSubtype(returned, asMember(chosen).getReturnType())) {
        chosen = other;
      }
    }
    List<ExecutableElement> ordered = new ArrayList<>(declarations);
    ordered.remove(chosen);
    ordered.add(0, chosen);
    // A method with raw parameters overrides one with generic ones, and not the reverse.
    ExecutableElement rawest =
        ordered.stream()
            .filter(inForce::contains)
            .filter(
                method ->
                    asMember(method).getParameterTypes().stream().noneMatch(TypeUse::isGeneric))
            .findFirst()
            .orElse(chosen);
    return Optional.of(
        new Method(
            List.copyOf(ordered),
            overloads(ordered),
            asMember(rawest).getParameterTypes(),
            asMember(chosen).getReturnType(),
            thrownByAll(inForce),
            typeUse::canWrite));
  }

  private List<ExecutableElement> overloads(List<ExecutableElement> declarations) {
    return byName.getOrDefault(declarations.get(0).getSimpleName().toString(), List.of()).stream()
        .filter(other -> !declarations.contains(other))
        .toList();
  }

  /** Reports a method that has two forms, of which a call would have to pick one. */
  public void reportAmbiguous(ExecutableElement method) {
    report.error(
        type,
        type.getSimpleName()
            + " inherits "
            + method.getSimpleName()
            + " in both a generic and a plain form, so a call to it is ambiguous. Declare it again in "
            + type.getSimpleName()
            + ".");
  }

  private List<ExecutableElement> inForce(List<ExecutableElement> declarations) {
    return declarations.stream()
        .filter(method -> declarations.stream().noneMatch(other -> overrides(other, method)))
        .toList();
  }

  private boolean overrides(ExecutableElement lower, ExecutableElement upper) {
    return !lower.equals(upper) && types.isSubtype(erasedOwner(lower), erasedOwner(upper));
  }

  private TypeMirror erasedOwner(ExecutableElement method) {
    return types.erasure(Declarations.owner(method).asType());
  }

  /** Returns the exceptions that each of the declarations allows. */
  private List<TypeMirror> thrownByAll(List<ExecutableElement> methods) {
    List<TypeMirror> allowed = new ArrayList<>();
    for (ExecutableElement method : methods) {
      for (TypeMirror thrown : asMember(method).getThrownTypes()) {
        if (allowed.stream().noneMatch(known -> types.isSameType(known, thrown))
            && methods.stream().allMatch(other -> allows(other, thrown))) {
          allowed.add(thrown);
        }
      }
    }
    return allowed;
  }

  private boolean allows(ExecutableElement method, TypeMirror thrown) {
    return asMember(method).getThrownTypes().stream()
        .anyMatch(declared -> types.isSubtype(thrown, declared));
  }

  ExecutableType asMember(ExecutableElement method) {
    // Where there is nothing to fill in, the declared type is surest to keep its annotations.
    return (ExecutableType)
        (Declarations.owner(method).getTypeParameters().isEmpty()
            ? method.asType()
            : types.asMemberOf((DeclaredType) type.asType(), method));
  }
}
