package dev.belfry.processor;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** Checks the types that generated code will name, and notes the warnings that they would cause. */
public final class TypeUse {
  private final Elements elements;
  private final TypeElement subject;
  private final PackageElement home;
  private final Report report;
  private final Set<String> warnings = new TreeSet<>();
  private final Set<String> unqualifiable = new TreeSet<>();
  private final Set<ClassName> used = new HashSet<>();

  /** Makes the checker for code that is generated beside {@code subject}. */
  public TypeUse(TypeElement subject, Elements elements, Report report) {
    this.elements = elements;
    this.subject = subject;
    this.home = elements.getPackageOf(subject);
    this.report = report;
    Declarations.withEnclosing(subject).forEach(this::noteDeprecation);
  }

  /** Throws {@link UnresolvedTypeException} if any part of a type does not exist yet. */
  public static void requireResolved(TypeMirror type, Element user) {
    for (TypeMirror part : parts(type)) {
      if (part.getKind() == TypeKind.ERROR) {
        throw new UnresolvedTypeException("the type " + part, user);
      }
    }
  }

  /** Returns a type, and all the types that it is built from. */
  public static List<TypeMirror> parts(@Nullable TypeMirror type) {
    if (type == null) {
      return List.of();
    }
    List<TypeMirror> parts = new ArrayList<>(List.of(type));
    switch (type.getKind()) {
      case ARRAY -> parts.addAll(parts(((ArrayType) type).getComponentType()));
      case WILDCARD -> {
        parts.addAll(parts(((WildcardType) type).getExtendsBound()));
        parts.addAll(parts(((WildcardType) type).getSuperBound()));
      }
      case DECLARED -> {
        parts.addAll(parts(((DeclaredType) type).getEnclosingType()));
        ((DeclaredType) type).getTypeArguments().forEach(argument -> parts.addAll(parts(argument)));
      }
      default -> {}
    }
    return parts;
  }

  /** Checks the signature of a method that generated code implements. */
  public void check(Method method) {
    ExecutableElement element = method.element();
    if (element.getParameters().isEmpty() && Set.of("clone", "finalize").contains(method.name())) {
      report.error(
          element,
          "Every object already has a "
              + method.name()
              + "() method. "
              + (isInherited(element)
                  ? "Leave its interface out, and declare the other methods yourself."
                  : "Rename this one."));
    }
    if (!SourceVersion.isName(method.name())) {
      report.error(element, Kotlin.hidden(method.name()));
    }
    Kotlin.refusesSuspend(element, report);
    if (method.name().equals("close") && !method.thrownTypes().isEmpty()) {
      warnings.add("try");
    }
    method.declarations().forEach(declaration -> noteOverridden(declaration, element));
    method.signature().forEach(type -> check(type, element));
    if (element.isVarArgs()
        && isGeneric(method.parameterTypes().get(method.parameterTypes().size() - 1))) {
      warnings.add("unchecked");
    }
  }

  private void noteOverridden(ExecutableElement declaration, ExecutableElement chosen) {
    noteDeprecation(declaration);
    if (declaration.isVarArgs() != chosen.isVarArgs()) {
      warnings.add("overrides");
    }
    if (!declaration.getTypeParameters().isEmpty()) {
      warnings.add("unchecked");
    }
  }

  /** Tells whether a method is from a class file, and so not the user's to change. */
  public boolean isInherited(ExecutableElement method) {
    return !Declarations.owner(method).equals(subject) && !report.isInSource(method);
  }

  /** Checks a type that {@code user} brings into generated code. */
  public void check(TypeMirror type, Element user) {
    requireResolved(type, user);
    for (TypeMirror part : parts(type)) {
      if (part.getKind() == TypeKind.DECLARED) {
        TypeElement element = Declarations.element(part);
        used.add(ClassName.get(element));
        if (!canName(element)) {
          report.error(
              user,
              element.getSimpleName()
                  + " is not visible to generated code in this package. Make it"
                  + (element.getNestingKind().isNested() ? " and the types around it " : " ")
                  + (elements.getPackageOf(element).equals(home)
                      ? "package-private or public."
                      : "public."));
        }
        if (isRaw(part)) {
          warnings.addAll(List.of("rawtypes", "unchecked"));
        }
        Declarations.withEnclosing(element).forEach(this::noteDeprecation);
        if (elements.getPackageOf(element).isUnnamed()) {
          unqualifiable.add(Declarations.topLevel(element).getSimpleName().toString());
        }
      }
    }
  }

  /** Tells whether generated code can name every type in a method's signature. */
  public boolean canName(Method method) {
    return method.signature().stream()
        .flatMap(type -> parts(type).stream())
        .allMatch(
            part -> part.getKind() != TypeKind.DECLARED || canName(Declarations.element(part)));
  }

  /** Tells whether the modules are certain to let generated code use a type and a signature. */
  public boolean canReach(TypeElement owner, Method method) {
    return Stream.concat(Stream.of(owner.asType()), method.signature().stream())
        .flatMap(type -> parts(type).stream())
        .filter(part -> part.getKind() == TypeKind.DECLARED)
        .allMatch(
            part ->
                Modules.canUse(elements, home, elements.getPackageOf(Declarations.element(part))));
  }

  /**
   * Tells whether an annotation can be copied. That of a library may be off the class path, or
   * hidden.
   */
  boolean canWrite(AnnotationMirror annotation) {
    TypeMirror type = annotation.getAnnotationType();
    return canWrite(type)
        && Declarations.element(type).getKind() == ElementKind.ANNOTATION_TYPE
        && annotation.getElementValues().values().stream().allMatch(this::canWrite);
  }

  private boolean canWrite(AnnotationValue member) {
    Object value = member.getValue();
    if (value instanceof List<?> values) {
      return values.stream().allMatch(each -> canWrite((AnnotationValue) each));
    } else if (value instanceof AnnotationMirror nested) {
      return canWrite(nested);
    } else if (value instanceof Element constant) {
      return canWrite(constant.asType()) && !elements.isDeprecated(constant);
    }
    return value instanceof TypeMirror type ? canWrite(type) : !"<error>".equals(value);
  }

  private boolean canWrite(TypeMirror type) {
    if (type.getKind() != TypeKind.DECLARED) {
      return type.getKind() == TypeKind.ARRAY
          ? canWrite(((ArrayType) type).getComponentType())
          : type.getKind() != TypeKind.ERROR;
    }
    TypeElement element = Declarations.element(type);
    return elements.getTypeElement(element.getQualifiedName()) != null
        && canName(element)
        && !elements.isDeprecated(element)
        && Modules.canUse(elements, home, elements.getPackageOf(element));
  }

  /** Tells whether generated code can name a type. */
  public boolean canName(TypeElement type) {
    return Declarations.isPublic(type)
        || (!Declarations.isPrivate(type) && elements.getPackageOf(type).equals(home));
  }

  private static boolean isRaw(TypeMirror type) {
    return ((DeclaredType) type).getTypeArguments().size()
        < Declarations.element(type).getTypeParameters().size();
  }

  static boolean isGeneric(TypeMirror type) {
    return parts(type).stream()
        .anyMatch(
            part ->
                part.getKind() == TypeKind.DECLARED
                    && !((DeclaredType) part).getTypeArguments().isEmpty());
  }

  /** Notes that a generated class implements an interface. None is meant to be serialised. */
  void noteImplemented(TypeElement parent) {
    if (parent.getQualifiedName().contentEquals("java.io.Serializable")) {
      warnings.add("serial");
    }
    if (parent.getInterfaces().stream().anyMatch(TypeUse::isRaw)) {
      warnings.add("unchecked");
    }
  }

  /** Notes that generated code uses an element, which may be deprecated. */
  public void noteDeprecation(Element element) {
    if (elements.isDeprecated(element)) {
      warnings.addAll(List.of("deprecation", "removal"));
    }
  }

  /** Returns the names of the types used from the default package, which nothing may hide. */
  public Set<String> unqualifiable() {
    return Collections.unmodifiableSet(unqualifiable);
  }

  /**
   * Returns the simple names that must be written in full where these members are inherited:
   * theirs, and those of the types nested in one that they hide.
   */
  public Set<String> hiddenBy(Set<String> memberNames, Collection<ClassName> generated) {
    Set<String> hidden = new TreeSet<>(memberNames);
    Stream.concat(used.stream(), generated.stream())
        .filter(type -> memberNames.contains(type.topLevelClassName().simpleName()))
        .forEach(type -> hidden.add(type.simpleName()));
    return hidden;
  }

  /** Returns the warnings that the user's own declarations would cause again in generated code. */
  public Set<String> warnings() {
    return Collections.unmodifiableSet(warnings);
  }

  /** Reports the inherited members that hide a type from the default package. */
  public void checkNotHiddenBy(Set<String> memberNames, TypeElement subject) {
    Set<String> needed = new TreeSet<>(unqualifiable);
    if (home.isUnnamed()) {
      Stream.of("Payload", "Client")
          .forEach(suffix -> needed.add(Declarations.generatedName(subject, suffix).simpleName()));
    }
    for (String name : needed) {
      if (memberNames.contains(name)) {
        report.error(
            subject,
            "The member "
                + name
                + " of "
                + subject.getSimpleName()
                + " hides the type "
                + name
                + " in the default package. Rename one, or move the type into a package.");
      }
    }
  }

  /** Tells whether generated code can call a member of a type that it can name. */
  public boolean canCall(Element member) {
    return member.getModifiers().contains(Modifier.PUBLIC)
        || (!member.getModifiers().contains(Modifier.PRIVATE)
            && elements.getPackageOf(member).equals(home));
  }
}
