package dev.belfry.processor.http;

import dev.belfry.annotations.http.EnumText;
import dev.belfry.annotations.http.WireFormat;
import dev.belfry.http.ValueFormatter;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/**
 * What the {@code @WireFormat}s around a parameter choose.
 *
 * @param formatters those of the narrowest scope first
 */
record Formats(EnumText enums, List<Formatter> formatters) {
  static final Formats NONE = new Formats(EnumText.INHERITED, List.of());

  /** A formatter's class, and the type of the values that it takes. */
  record Formatter(TypeMirror implementation, TypeMirror takes) {}

  /** Adds the choices of a narrower scope. */
  Formats within(Element scope, ProcessingEnvironment environment, Report report, TypeUse typeUse) {
    Optional<Annotated> found = Annotated.find(scope, WireFormat.class);
    if (found.isEmpty()) {
      return this;
    }
    EnumText chosen =
        EnumText.valueOf(
            found.get().value("enums", VariableElement.class).getSimpleName().toString());
    List<Formatter> all = new ArrayList<>();
    for (TypeMirror given : found.get().values("formatters", TypeMirror.class)) {
      typeUse.check(given, scope);
      Optional<TypeMirror> takes = takenBy(given, environment);
      if (takes.isEmpty() || !canBeMade(Declarations.element(given), typeUse)) {
        report.error(
            found.get(),
            given
                + " cannot be a formatter. It must implement ValueFormatter for a type that is not generic, and have a constructor that the client can call with no arguments.");
      } else {
        typeUse.check(takes.get(), scope);
        all.add(new Formatter(given, takes.get()));
      }
    }
    all.addAll(formatters);
    return new Formats(chosen == EnumText.INHERITED ? enums : chosen, List.copyOf(all));
  }

  private static Optional<TypeMirror> takenBy(
      TypeMirror formatter, ProcessingEnvironment environment) {
    return Declarations.asSupertype(formatter, ValueFormatter.class, environment.getTypeUtils())
        .filter(found -> !((DeclaredType) found).getTypeArguments().isEmpty())
        .map(found -> Declarations.argument(found, 0, environment.getElementUtils()))
        .filter(
            type ->
                TypeUse.parts(type).stream()
                    .noneMatch(
                        part ->
                            part instanceof DeclaredType declared
                                && !declared.getTypeArguments().isEmpty()));
  }

  private static boolean canBeMade(TypeElement type, TypeUse typeUse) {
    Set<Modifier> modifiers = type.getModifiers();
    return !modifiers.contains(Modifier.ABSTRACT)
        && (!type.getNestingKind().isNested() || modifiers.contains(Modifier.STATIC))
        && ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
            .anyMatch(
                made ->
                    made.getParameters().isEmpty()
                        && made.getThrownTypes().isEmpty()
                        && typeUse.canCall(made));
  }

  /**
   * Tells whether a formatter gives the text of a type. One for any object leaves containers alone.
   */
  boolean covers(TypeMirror type, Types types) {
    boolean holdsOthers =
        type.getKind() == TypeKind.ARRAY
            || Stream.of(Map.class, Iterable.class, Optional.class)
                .anyMatch(holder -> Declarations.asSupertype(type, holder, types).isPresent());
    return formatters.stream()
        .anyMatch(
            each ->
                types.isAssignable(type, each.takes)
                    && !(holdsOthers && Declarations.is(each.takes, Object.class)));
  }
}
