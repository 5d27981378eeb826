package dev.belfry.processor;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import java.util.List;
import java.util.stream.IntStream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Checks that generated code can call an interface's method among the others of its name. */
public final class Overloads {
  private final Hierarchy hierarchy;
  private final Types types;
  private final Elements elements;

  /** Makes the checker for the methods of one interface. */
  public Overloads(Hierarchy hierarchy, Types types, Elements elements) {
    this.hierarchy = hierarchy;
    this.types = types;
    this.elements = elements;
  }

  /** Tells whether the compiler would take a call of the method for one of another declaration. */
  public boolean hasRivalForm(Method method) {
    ExecutableElement own = method.element();
    return method.declarations().stream()
        .anyMatch(
            form ->
                isOverridden(form, method)
                    ? own.isDefault() && isNarrower(form, method)
                    : !isSameErasure(form, own)
                        || (isNarrower(form, method) && givesMore(form, method)));
  }

  /** Tells whether its raw arguments fit an overload as well, through an unchecked conversion. */
  public boolean hasRivalOverload(Method method) {
    return method.overloads().stream()
        .filter(
            other -> other.getModifiers().stream().noneMatch(List.of(STATIC, PRIVATE)::contains))
        .map(other -> hierarchy.asMember(other).getParameterTypes())
        .anyMatch(theirs -> fitUnchecked(method.parameterTypes(), theirs));
  }

  private boolean fitUnchecked(List<? extends TypeMirror> ours, List<? extends TypeMirror> theirs) {
    return ours.size() == theirs.size()
        && IntStream.range(0, ours.size())
            .allMatch(
                i ->
                    types.isAssignable(ours.get(i), theirs.get(i))
                        && types.isSubtype(ours.get(i), types.erasure(theirs.get(i))))
        && IntStream.range(0, ours.size())
            .anyMatch(i -> !types.isSubtype(ours.get(i), theirs.get(i)));
  }

  private boolean isOverridden(ExecutableElement form, Method method) {
    return method.declarations().stream()
        .anyMatch(other -> elements.overrides(other, form, Declarations.owner(other)));
  }

  private boolean isSameErasure(ExecutableElement one, ExecutableElement other) {
    return IntStream.range(0, one.getParameters().size())
        .allMatch(
            i ->
                types.isSameType(
                    types.erasure(one.getParameters().get(i).asType()),
                    types.erasure(other.getParameters().get(i).asType())));
  }

  /** Of a generic and a raw form, the compiler calls the generic one. */
  private boolean isNarrower(ExecutableElement form, Method method) {
    return form.getTypeParameters().isEmpty()
        && hierarchy.asMember(form).getParameterTypes().stream().anyMatch(TypeUse::isGeneric)
        && method.parameterTypes().stream().noneMatch(TypeUse::isGeneric);
  }

  private boolean givesMore(ExecutableElement form, Method method) {
    ExecutableType member = hierarchy.asMember(form);
    return (member.getReturnType().getKind() != TypeKind.VOID
            && !types.isAssignable(types.erasure(member.getReturnType()), method.returnType()))
        || Declarations.undeclared(member.getThrownTypes(), method.thrownTypes(), types, elements)
            .isPresent();
  }
}
