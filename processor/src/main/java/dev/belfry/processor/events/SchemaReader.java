package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import dev.belfry.annotations.WireContract;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.plugins.Version;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Code;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Docs;
import dev.belfry.processor.Hierarchy;
import dev.belfry.processor.Method;
import dev.belfry.processor.Overloads;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.processor.events.EventModel.Answer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** Turns an {@code @Events} interface into a model, and reports every mistake in it. */
final class SchemaReader {
  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final TypeElement type;
  private final Report report;
  private final TypeUse typeUse;
  private final ClassName payload;

  SchemaReader(ProcessingEnvironment environment, TypeElement type, Report report) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.type = type;
    this.report = report;
    this.typeUse = new TypeUse(type, elements, report);
    this.payload = Declarations.generatedName(type, "Payload");
  }

  Optional<SchemaModel> read() {
    Annotated annotation = Annotated.find(type, Events.class).orElseThrow();
    String prefix =
        annotation.string("value").isEmpty()
            ? ""
            : name(annotation, "", annotation.string("value")).orElse("");
    String version = annotation.string("version");
    if (!version.isEmpty()) {
      report.parse(annotation, () -> Version.parse(version));
    }
    if (!Declarations.checkImplementable(type, "@Events", report)) {
      return Optional.empty();
    }
    Hierarchy hierarchy = new Hierarchy(type, environment.getTypeUtils(), report, typeUse);
    List<EventModel> events =
        methods(hierarchy, annotation).stream().map(method -> event(method, prefix)).toList();
    if (events.isEmpty()) {
      report.error(
          type,
          type.getSimpleName()
              + " has no events. "
              + (hierarchy.inheritedDefaults().isEmpty()
                      || annotation.value("defaultMethods", Boolean.class)
                  ? "Add an abstract method, such as 'void started();'."
                  : "To make events of the default methods that it inherits, add defaultMethods = true to @Events."));
    }
    TypeName subscriber = subscriber(events);
    events.forEach(event -> checkCallable(event.method(), hierarchy));
    checkHelpers();
    checkClashes(events);
    checkHiding(events, hierarchy.memberNames());
    if (!report.isClean()) {
      return Optional.empty();
    }
    return Optional.of(
        new SchemaModel(
            ClassName.get(type),
            subscriber,
            Declarations.generatedName(type, "Emitter"),
            payload,
            prefix.isEmpty() ? type.getSimpleName().toString() : prefix,
            version,
            Annotated.find(type, WireContract.class).isPresent(),
            Docs.of(List.of(type), elements).description(),
            events,
            typeUse.hiddenBy(
                hierarchy.memberNames(), events.stream().map(EventModel::payload).toList()),
            hierarchy.methodNames(),
            typeUse.unqualifiable(),
            typeUse.warnings()));
  }

  private static List<Method> methods(Hierarchy hierarchy, Annotated annotation) {
    List<Method> methods = new ArrayList<>(hierarchy.abstractMethods());
    if (annotation.value("defaultMethods", Boolean.class)) {
      List<Method> defaults = hierarchy.inheritedDefaults();
      List<String> names =
          Stream.concat(methods.stream(), defaults.stream())
              .map(method -> method.name().toLowerCase(Locale.ROOT))
              .toList();
      defaults.stream()
          .filter(
              method ->
                  method.element().getTypeParameters().isEmpty()
                      && !method.returnType().getKind().isPrimitive())
          .filter(
              method -> Collections.frequency(names, method.name().toLowerCase(Locale.ROOT)) == 1)
          .forEach(methods::add);
    }
    return methods;
  }

  /**
   * Returns the interface whose objects can listen: the one that it only extends, or else itself.
   */
  private TypeName subscriber(List<EventModel> events) {
    List<? extends TypeMirror> parents = type.getInterfaces();
    if (parents.size() != 1
        || events.stream()
            .anyMatch(event -> Declarations.owner(event.method().element()).equals(type))
        || events.stream().anyMatch(event -> isHiddenIn(parents.get(0), event.method()))
        || !typeUse.canName(Declarations.element(parents.get(0)))) {
      return ClassName.get(type);
    }
    Report scratch = report.scratch();
    new TypeUse(type, elements, scratch).check(parents.get(0), type);
    if (!scratch.isClean()) {
      return ClassName.get(type);
    }
    typeUse.check(parents.get(0), type);
    return TypeName.get(parents.get(0));
  }

  /** javac lets an interface's static method hide an inherited generic one of the same erasure. */
  private boolean isHiddenIn(TypeMirror parent, Method method) {
    return !Declarations.owner(method.element()).getTypeParameters().isEmpty()
        && method.overloads().stream()
            .filter(other -> other.getModifiers().contains(STATIC))
            .map(Declarations::owner)
            .anyMatch(Declarations.element(parent)::equals);
  }

  /** The user can change a method of their own. One from a library they can only wrap. */
  private String advice(Method method, String forOwn) {
    if (!typeUse.isInherited(method.element())) {
      return forOwn;
    }
    return "Override "
        + method.name()
        + method.parameterTypes().stream()
            .map(Object::toString)
            .collect(Collectors.joining(", ", "(", ")"))
        + " in "
        + type.getSimpleName()
        + " with a default method, which can call an event that you declare under another name.";
  }

  /** Joins a prefix and the rest of a name, and checks the whole against the limits too. */
  private Optional<String> name(Annotated annotation, String prefix, String rest) {
    return report.parse(
        annotation,
        () -> {
          NameSyntax.STANDARD.name(rest);
          return NameSyntax.STANDARD.join(
              NameSyntax.STANDARD.name(prefix.isEmpty() ? rest : prefix + "." + rest));
        });
  }

  private EventModel event(Method method, String prefix) {
    typeUse.check(method);
    if (!method.element().getTypeParameters().isEmpty()) {
      report.error(
          method.element(),
          "Event '"
              + method.name()
              + "' is generic, and a lambda cannot be. "
              + advice(method, "Replace its type variables with wildcards or fixed types."));
    }
    Optional<Annotated> renamed = method.find(EventName.class);
    String name =
        name(
                renamed.orElse(Annotated.find(type, Events.class).orElseThrow()),
                prefix,
                renamed.map(annotation -> annotation.string("value")).orElse(method.name()))
            .orElse(" " + method.name());
    Docs docs = Docs.of(method.declarations(), elements);
    TypeMirror returned = method.returnType();
    boolean later = Declarations.isStage(returned);
    TypeMirror answered = later ? Declarations.argument(returned, 0, elements) : returned;
    Answer answer = answer(method, answered);
    Optional<Annotated> sequential = method.find(Sequential.class);
    if (sequential.isPresent() && !later) {
      report.error(
          sequential.get(),
          "The listeners of '"
              + method.name()
              + "' already run one after another. Remove @Sequential, or return a CompletionStage.");
    }
    ClassName record = payload.nestedClass(Code.capitalized(method.name()));
    return new EventModel(
        method,
        name,
        docs.description(),
        record,
        EventParameters.read(method, docs, generated(record)),
        later,
        answer,
        answerType(method, answered, answer),
        method.find(Sticky.class).isPresent(),
        sequential.isPresent(),
        KeyReader.read(method, answer == Answer.NONE, report));
  }

  /** Returns what an earlier build has generated for a schema that is not being compiled. */
  private Optional<TypeElement> generated(ClassName record) {
    return report.isInSource(type)
        ? Optional.empty()
        : Optional.ofNullable(elements.getTypeElement(record.canonicalName()));
  }

  private Answer answer(Method method, TypeMirror returned) {
    if (returned.getKind().isPrimitive()) {
      CharSequence box =
          environment.getTypeUtils().boxedClass((PrimitiveType) returned).getSimpleName();
      report.error(
          method.element(),
          "Event '"
              + method.name()
              + "' returns "
              + TypeName.get(returned)
              + ", which has no value when nobody listens. "
              + advice(method, "Return " + box + " or Optional<" + box + ">."));
    }
    if (returned.getKind() == TypeKind.VOID) {
      return Answer.NONE;
    }
    if (Declarations.is(returned, Optional.class)) {
      return Answer.OPTIONAL;
    }
    return Declarations.isPrimitiveOptional(returned) ? Answer.PRIMITIVE_OPTIONAL : Answer.VALUE;
  }

  private TypeName answerType(Method method, TypeMirror returned, Answer answer) {
    return switch (answer) {
      case NONE -> ClassName.get(Void.class);
      case OPTIONAL ->
          method.typeName(Declarations.argument(returned, 0, elements)).withoutAnnotations();
      case VALUE, PRIMITIVE_OPTIONAL -> method.typeName(returned).withoutAnnotations();
    };
  }

  private void checkCallable(Method method, Hierarchy hierarchy) {
    Overloads overloads = new Overloads(hierarchy, environment.getTypeUtils(), elements);
    if (overloads.hasRivalForm(method)) {
      hierarchy.reportAmbiguous(method.element());
    } else if (overloads.hasRivalOverload(method)) {
      report.error(
          method.element(),
          "Event '"
              + method.name()
              + "' takes a raw type that another method of its name takes too, so a call to it is ambiguous. "
              + advice(method, "Give the type its arguments, or rename one of the methods."));
    }
  }

  private void checkHelpers() {
    for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (!method.getModifiers().contains(ABSTRACT)) {
        Stream.of(EventName.class, Sticky.class, Sequential.class)
            .flatMap(qualifier -> Annotated.find(method, qualifier).stream())
            .forEach(
                annotation ->
                    report.error(
                        annotation,
                        "'"
                            + method.getSimpleName()
                            + "' has a body, so it is a helper and not an event. Remove the body, or "
                            + annotation.name()
                            + "."));
      }
    }
  }

  private void checkClashes(List<EventModel> events) {
    Map<String, EventModel> byRecord = new HashMap<>();
    Map<String, EventModel> byName = new HashMap<>();
    for (EventModel event : events) {
      String method = event.method().name();
      // Class files whose names differ only in case overwrite each other on Windows and macOS.
      EventModel twin =
          byRecord.putIfAbsent(event.payload().simpleName().toLowerCase(Locale.ROOT), event);
      EventModel namesake = byName.putIfAbsent(event.name(), event);
      if (twin != null && twin.method().name().equals(method)) {
        report.error(
            event.method().element(),
            "Event '"
                + method
                + "' is overloaded, so a listener could not say which it means. "
                + advice(event.method(), "Rename one of the methods."));
      } else if (twin != null) {
        report.error(
            event.method().element(),
            "Events '"
                + twin.method().name()
                + "' and '"
                + method
                + "' differ only in case, so their records would clash. "
                + advice(
                    event.method(), "Rename one method; @EventName can keep its event's name."));
      } else if (namesake != null) {
        report.error(
            event.method().element(),
            "Methods '"
                + namesake.method().name()
                + "' and '"
                + method
                + "' are both the event '"
                + event.name()
                + "'. Give one of them another name with @EventName.");
      }
    }
  }

  /** Reports names that would hide a type which generated code has no other way to name. */
  private void checkHiding(List<EventModel> events, Set<String> memberNames) {
    for (EventModel event : events) {
      String record = event.payload().simpleName();
      if (record.equals(payload.simpleName()) || typeUse.unqualifiable().contains(record)) {
        report.error(
            event.method().element(),
            "The record of event '"
                + event.method().name()
                + "' would hide the type "
                + record
                + ". "
                + advice(
                    event.method(), "Rename the method; @EventName can keep its event's name."));
      }
    }
    typeUse.checkNotHiddenBy(memberNames, type);
  }
}
