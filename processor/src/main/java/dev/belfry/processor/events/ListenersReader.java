package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Kotlin;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.processor.UnresolvedTypeException;
import dev.belfry.processor.events.ListenersModel.Form;
import dev.belfry.processor.events.ListenersModel.Listener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Checks a class's {@code @On} methods, own and inherited, against their schemas. */
final class ListenersReader {
  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final Types types;
  private final TypeElement type;
  private final Report report;
  private final TypeUse typeUse;
  private final Map<TypeElement, Optional<SchemaModel>> schemas = new HashMap<>();

  ListenersReader(ProcessingEnvironment environment, TypeElement type, Report report) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
    this.type = type;
    this.report = report;
    this.typeUse = new TypeUse(type, elements, report);
  }

  Optional<ListenersModel> read() {
    TypeMirror owner = withWildcards(type);
    typeUse.check(owner, type);
    Kotlin.checkListeners(type, report);
    List<ExecutableElement> methods = methods();
    List<Listener> listeners =
        methods.stream().flatMap(method -> listener(method).stream()).toList();
    return report.isClean() && listeners.size() == methods.size()
        ? Optional.of(
            new ListenersModel(
                Declarations.generatedName(type, "Listeners"),
                TypeName.get(owner),
                Declarations.generatedName(type, "Listeners_Registrar"),
                listeners,
                replaced(type, methods).distinct().map(ListenersModel::keyOf).toList(),
                typeUse.warnings()))
        : Optional.empty();
  }

  /** An inner class of a generic one can have arguments only if that has them too. */
  private DeclaredType withWildcards(TypeElement generic) {
    TypeMirror[] wildcards =
        generic.getTypeParameters().stream()
            .map(ignored -> types.getWildcardType(null, null))
            .toArray(TypeMirror[]::new);
    TypeMirror outer = ((DeclaredType) generic.asType()).getEnclosingType();
    if (outer.getKind() == TypeKind.DECLARED && !types.isSameType(outer, types.erasure(outer))) {
      return types.getDeclaredType(withWildcards(Declarations.element(outer)), generic, wildcards);
    }
    return wildcards.length == 0
        ? (DeclaredType) types.erasure(generic.asType())
        : types.getDeclaredType(generic, wildcards);
  }

  /** Returns the annotated methods of the type, in the order they are subscribed. */
  List<ExecutableElement> methods() {
    List<ExecutableElement> methods = new ArrayList<>();
    collect(type, methods);
    return methods;
  }

  /**
   * Adds the annotated methods of a type, after those that it inherits and does not annotate anew.
   */
  private void collect(TypeElement owner, List<ExecutableElement> methods) {
    Declarations.parents(owner).forEach(parent -> collect(parent, methods));
    for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements())) {
      if (Annotated.find(method, On.class).isPresent()
          && methods.stream()
              .noneMatch(known -> known.equals(method) || overrides(known, method))) {
        methods.removeIf(known -> overrides(method, known));
        methods.add(method);
      }
    }
  }

  /** Returns the annotated methods of its parents that are not among those that it subscribes. */
  private static Stream<ExecutableElement> replaced(
      TypeElement owner, List<ExecutableElement> kept) {
    return Stream.concat(
        Declarations.parents(owner).stream().flatMap(parent -> replaced(parent, kept)),
        ElementFilter.methodsIn(owner.getEnclosedElements()).stream()
            .filter(
                method -> Annotated.find(method, On.class).isPresent() && !kept.contains(method)));
  }

  /** ECJ also says that an interface's method overrides the one that overrides it. */
  private boolean overrides(ExecutableElement lower, ExecutableElement upper) {
    return elements.overrides(lower, upper, type)
        && !types.isSubtype(
            types.erasure(Declarations.owner(upper).asType()),
            types.erasure(Declarations.owner(lower).asType()));
  }

  private ExecutableType asMember(ExecutableElement method) {
    return (ExecutableType) types.asMemberOf((DeclaredType) type.asType(), method);
  }

  private Optional<Listener> listener(ExecutableElement method) {
    Annotated on = Annotated.find(method, On.class).orElseThrow();
    ExecutableType signature = asMember(method);
    signature.getParameterTypes().forEach(parameter -> TypeUse.requireResolved(parameter, method));
    TypeUse.requireResolved(signature.getReturnType(), method);
    checkVisible(method);
    if (Kotlin.refusesSuspend(method, report)) {
      return Optional.empty();
    }
    if (!on.string("name").isEmpty() && on.string("name").isBlank()) {
      report.error(on, "The listener's name is blank. Give it one, or leave it out.");
    }
    typeUse.noteDeprecation(method);
    OnTarget target = new OnTarget(on, method, signature, elements);
    Optional<SchemaModel> schema = schema(on, target);
    Optional<String> pattern = schema.flatMap(target::pattern);
    if (schema.isPresent() && pattern.isEmpty()) {
      report.error(
          on,
          "Listener '"
              + method.getSimpleName()
              + "' names no event. Write @On(\""
              + example(schema.get(), method)
              + "\"), or take one of the records of "
              + schema.get().payload().simpleName()
              + ".");
    }
    List<EventModel> events =
        pattern.map(known -> matching(on, known, schema.orElseThrow())).orElse(List.of());
    if (events.isEmpty()) {
      return Optional.empty();
    }
    if (on.value("afterCommit", Boolean.class)
        && method.getReturnType().getKind() != TypeKind.VOID
        && events.stream().anyMatch(event -> event.answer() != EventModel.Answer.NONE)) {
      report.error(
          on,
          "Listener '"
              + method.getSimpleName()
              + "' waits for a commit, so its answer would come too late. Make it void, or remove afterCommit.");
    }
    events.forEach(event -> typeUse.noteDeprecation(event.method().element()));
    ListenerFit fit = new ListenerFit(environment, method, signature, report);
    Optional<Form> form = fit.form(schema.get(), events);
    if (Declarations.owner(method).equals(type)) {
      fit.warnOfLostWork(events);
    }
    boolean overloaded =
        ElementFilter.methodsIn(elements.getAllMembers(type)).stream()
                .filter(other -> other.getSimpleName().equals(method.getSimpleName()))
                .count()
            > 1;
    return form.map(
            known ->
                new Listener(
                    method,
                    schema.get(),
                    pattern.orElseThrow(),
                    events,
                    orderOf(method, on),
                    on.value("once", Boolean.class),
                    on.string("name"),
                    on.value("afterCommit", Boolean.class),
                    on.value("asynchronous", Boolean.class),
                    on.value("concurrency", Integer.class),
                    on.value("replay", Boolean.class),
                    known,
                    fit.record(known, events.get(0)),
                    overloaded
                        ? signature.getParameterTypes().stream().map(TypeName::get).toList()
                        : List.of(),
                    events.stream().allMatch(event -> typeUse.canName(event.method()))))
        .filter(listener -> checkQueue(listener, on, fit));
  }

  /** Spring's annotation counts on the method or its class, unless the order is written out. */
  private int orderOf(ExecutableElement method, Annotated on) {
    return Stream.of(method, type, method.getEnclosingElement())
        .filter(element -> !on.gives("order"))
        .flatMap(
            element ->
                Annotated.find(element, "org.springframework.core.annotation.Order").stream())
        .map(order -> order.value("value", Integer.class))
        .findFirst()
        .orElseGet(() -> on.value("order", Integer.class));
  }

  private boolean checkQueue(Listener listener, Annotated on, ListenerFit fit) {
    String subject = "Listener '" + listener.method().getSimpleName() + "' ";
    if (listener.concurrency() < 1) {
      report.error(
          on, subject + "has a concurrency of " + listener.concurrency() + ". Make it 1 or more.");
    } else if (listener.concurrency() > 1 && !listener.asynchronous()) {
      report.error(
          on,
          subject + "has a concurrency, but runs on the emitting thread. Add asynchronous = true.");
    } else if (listener.needsOneListener()
        && (fit.throwsChecked()
            || !listener.nameable()
            || listener.events().stream().anyMatch(listener::answers))) {
      report.error(
          on,
          subject
              + (listener.isExactlyOnce()
                  ? "is @ExactlyOnce"
                  : "hears several events through one queue")
              + ", so it can neither answer, nor throw a checked exception, nor take a type that its package cannot name."
              + (listener.isExactlyOnce() ? "" : " Write a method for each event."));
    }
    return report.isClean();
  }

  private void checkVisible(ExecutableElement method) {
    if (method.getModifiers().contains(PRIVATE)) {
      report.error(
          method,
          "Listener '"
              + method.getSimpleName()
              + "' is private, so generated code cannot call it. Remove 'private'.");
    } else if (!method.getModifiers().contains(PUBLIC)
        && !elements.getPackageOf(method).equals(elements.getPackageOf(type))) {
      report.error(
          method,
          "Listener '"
              + method.getSimpleName()
              + "' is inherited from another package by "
              + type.getSimpleName()
              + ". Make it public.");
    }
  }

  /** Returns the name of the event that is called as the method is, or else of the first. */
  private static String example(SchemaModel schema, ExecutableElement method) {
    return Stream.concat(
            schema.events().stream()
                .filter(event -> method.getSimpleName().contentEquals(event.method().name())),
            schema.events().stream())
        .map(EventModel::name)
        .findFirst()
        .orElse("**");
  }

  private Optional<SchemaModel> schema(Annotated on, OnTarget target) {
    TypeMirror named = target.schema().orElse(null);
    if (named == null) {
      report.error(
          on,
          "Listener '"
              + on.element().getSimpleName()
              + "' names no schema. Take a payload record, put @ListensTo on its class, or add events = ... here.");
      return Optional.empty();
    }
    typeUse.check(named, on.element());
    if (named.getKind() != TypeKind.DECLARED
        || Annotated.find(Declarations.element(named), Events.class).isEmpty()) {
      report.error(on, named + " is not a schema. Name an interface that is annotated @Events.");
      return Optional.empty();
    }
    TypeElement source = Declarations.element(named);
    ClassName emitter = Declarations.generatedName(source, "Emitter");
    if (!report.hasGenerated(source, emitter, elements)) {
      throw new UnresolvedTypeException("the emitter " + emitter, source);
    }
    Optional<SchemaModel> schema =
        schemas.computeIfAbsent(
            source, key -> new SchemaReader(environment, key, report.scratch()).read());
    // A schema's class file may be newer than what was generated for it.
    for (EventModel event : schema.map(SchemaModel::events).orElse(List.of())) {
      if (elements.getTypeElement(event.payload().canonicalName()) == null) {
        throw new UnresolvedTypeException("the generated " + event.payload(), source);
      }
    }
    return schema;
  }

  private List<EventModel> matching(Annotated on, String text, SchemaModel schema) {
    NameSyntax syntax = NameSyntax.STANDARD;
    Optional<NamePattern> pattern = report.parse(on, () -> syntax.pattern(text));
    if (pattern.isEmpty()) {
      return List.of();
    }
    List<String> names = schema.events().stream().map(EventModel::name).toList();
    for (List<String> alternative : pattern.get().alternatives()) {
      if (names.stream().noneMatch(name -> NamePattern.matches(alternative, syntax.name(name)))) {
        report.error(on, syntax.unknown(alternative, schema.source().simpleName(), names));
      }
    }
    return schema.events().stream()
        .filter(event -> pattern.get().matches(syntax.name(event.name())))
        .toList();
  }
}
