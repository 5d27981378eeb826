package dev.belfry.processor;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.annotation.processing.Messager;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** The mistakes found in one annotated type, gathered so that they are all shown in one pass. */
public final class Report {
  private record Mistake(Element element, @Nullable AnnotationMirror annotation, String message) {}

  private final TypeElement subject;
  private final Sources sources;
  private final Set<Mistake> mistakes = new LinkedHashSet<>();
  private final Set<Mistake> warnings = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();

  Report(TypeElement subject, Sources sources) {
    this.subject = subject;
    this.sources = sources;
  }

  /** Reports a mistake on an element's line. */
  public void error(Element element, String message) {
    add(element, null, message);
  }

  /** Reports a mistake on the line of an annotation. */
  public void error(Annotated annotation, String message) {
    add(annotation.element(), annotation.mirror(), message);
  }

  /** Warns on the annotated type's line, unless that suppresses {@code belfry:} and the key. */
  public void warning(String key, String message) {
    warning(subject, key, message);
  }

  /** Warns on an element's line, unless it or what encloses it suppresses the key. */
  public void warning(Element element, String key, String message) {
    String name = "belfry:" + key;
    if (Stream.of(element, subject)
        .flatMap(
            start -> Stream.<Element>iterate(start, Objects::nonNull, Element::getEnclosingElement))
        .flatMap(each -> Annotated.find(each, SuppressWarnings.class).stream())
        .noneMatch(suppressed -> suppressed.strings("value").contains(name))) {
      warnings.add(
          new Mistake(
              isInSource(element) ? element : subject,
              null,
              message + " To accept it, add @SuppressWarnings(\"" + name + "\")."));
    }
  }

  /** Says something that is no mistake. It is not a warning, which would fail a strict build. */
  public void note(String message) {
    notes.add(message);
  }

  private void add(Element element, @Nullable AnnotationMirror annotation, String message) {
    if (isInSource(element)) {
      mistakes.add(new Mistake(element, annotation, message));
    } else {
      // A class file has no line to point at.
      mistakes.add(
          new Mistake(
              subject,
              null,
              message + " (It is declared in " + Declarations.topLevel(element) + ".)"));
    }
  }

  /** Tells whether an element is being compiled, and is not read from a class file. */
  public boolean isInSource(Element element) {
    return sources.contains(Declarations.topLevel(element).getQualifiedName().toString());
  }

  /** Tells whether an element is the module's own, whether or not it is compiled this time. */
  public boolean isInModule(Element element) {
    return isInSource(element) || leftOver(Declarations.topLevel(element)).isPresent();
  }

  /** Returns the class file of one of the module's own types that is not compiled this time. */
  Optional<String> leftOver(TypeElement type) {
    return isInSource(type) ? Optional.empty() : sources.leftOver(type, subject);
  }

  /**
   * Tells whether the class that is generated for a type can be used. For a type that is being
   * compiled, one on the class path is left from an earlier build, and merely loading it can crash
   * javac 17.
   */
  public boolean hasGenerated(TypeElement origin, ClassName generated, Elements elements) {
    return isInSource(origin)
        ? sources.contains(generated.canonicalName())
        : elements.getTypeElement(generated.canonicalName()) != null;
  }

  /** Runs one of the runtime's parsers, and reports what it refuses on the annotation's line. */
  public <T> Optional<T> parse(Annotated annotation, Supplier<T> parser) {
    try {
      return Optional.of(parser.get());
    } catch (IllegalArgumentException refusal) {
      error(annotation, String.valueOf(refusal.getMessage()));
      return Optional.empty();
    }
  }

  /** Tells whether no mistake has been found. */
  public boolean isClean() {
    return mistakes.isEmpty();
  }

  void print(Messager messager) {
    notes.forEach(note -> messager.printMessage(Diagnostic.Kind.NOTE, note, subject));
    warnings.forEach(
        warning ->
            messager.printMessage(Diagnostic.Kind.WARNING, warning.message, warning.element));
    for (Mistake mistake : mistakes) {
      if (mistake.annotation == null) {
        messager.printMessage(Diagnostic.Kind.ERROR, mistake.message, mistake.element);
      } else {
        messager.printMessage(
            Diagnostic.Kind.ERROR, mistake.message, mistake.element, mistake.annotation);
      }
    }
  }

  /** Returns a report that is never shown, for reading what another processor reports on. */
  public Report scratch() {
    return new Report(subject, sources);
  }
}
