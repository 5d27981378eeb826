package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.processor.UnresolvedTypeException;
import dev.belfry.processor.events.ListenersModel.Listener;
import dev.belfry.processor.events.WiringModel.Component;
import dev.belfry.processor.events.WiringModel.Hearing;
import dev.belfry.processor.events.WiringModel.Turn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;

/** Checks a {@code @Wiring} record, and works out who hears each event. */
final class WiringReader {
  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final TypeElement type;
  private final Report report;
  private final TypeUse typeUse;
  private final List<Component> components = new ArrayList<>();
  private final List<Turn> turns = new ArrayList<>();
  private final Map<ClassName, SchemaModel> schemas = new LinkedHashMap<>();
  private final Set<String> warnings = new TreeSet<>();

  /** False once something is wrong that another processor reports. */
  private boolean readable = true;

  WiringReader(ProcessingEnvironment environment, TypeElement type, Report report) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.type = type;
    this.report = report;
    this.typeUse = new TypeUse(type, elements, report);
  }

  Optional<WiringModel> read() {
    if (!isUsableRecord()) {
      return Optional.empty();
    }
    type.getRecordComponents().forEach(this::readComponent);
    Annotated wiring = Annotated.find(type, Wiring.class).orElseThrow();
    List<SchemaModel> exhaustive =
        wiring.values("exhaustive", TypeMirror.class).stream()
            .flatMap(named -> schema(named, wiring).stream())
            .toList();
    if (!report.isClean() || !readable) {
      return Optional.empty();
    }
    exhaustive.forEach(schema -> schemas.putIfAbsent(schema.source(), schema));
    List<Hearing> events =
        schemas.values().stream()
            .flatMap(schema -> schema.events().stream().map(event -> hearing(schema, event)))
            .toList();
    checkNoClash(events);
    exhaustive.forEach(schema -> checkHeard(schema, events, wiring));
    warnings.addAll(typeUse.warnings());
    return Optional.of(
        new WiringModel(
            ClassName.get(type),
            Declarations.generatedName(type, "Wiring"),
            components,
            events,
            warnings));
  }

  private boolean isUsableRecord() {
    String name = type.getSimpleName().toString();
    if (type.getKind() != ElementKind.RECORD) {
      report.error(
          type,
          "@Wiring goes on a record, and "
              + name
              + " is not one. Declare it as a record of the objects that listen.");
    } else if (!type.getTypeParameters().isEmpty()) {
      report.error(
          type,
          name
              + " is generic, so its components have no fixed methods. Remove its type parameters.");
    } else if (Declarations.isPrivate(type)) {
      report.error(
          type,
          name
              + " is private or inside a private type, where generated code cannot see it. Remove 'private'.");
    } else if (type.getRecordComponents().isEmpty()) {
      report.error(type, name + " wires nothing. Give it a component with an @On method.");
    }
    return report.isClean();
  }

  private void readComponent(RecordComponentElement element) {
    TypeMirror declared = element.asType();
    // A component has no line of its own for javac, and its record's is the next best.
    typeUse.check(declared, type);
    typeUse.noteDeprecation(element.getAccessor());
    String subject = "Component '" + element.getSimpleName() + "' of " + type.getSimpleName();
    List<ExecutableElement> methods =
        declared.getKind() == TypeKind.DECLARED
            ? methodsOf(Declarations.element(declared))
            : List.of();
    if (methods.isEmpty()) {
      report.error(
          type,
          subject
              + " would hear nothing, because "
              + declared
              + " has no @On method. Add one, or remove the component.");
      return;
    }
    TypeElement own = Declarations.element(declared);
    Optional<TypeElement> subscribed = subscribedAs(own, Set.copyOf(methods));
    if (subscribed.isEmpty()) {
      report.error(
          type,
          subject
              + " inherits @On methods from unrelated types, so no generated class subscribes them all. Declare one of them again in "
              + own.getSimpleName()
              + ".");
      return;
    }
    if (!own.equals(subscribed.get()) && !typeUse.canName(subscribed.get())) {
      report.error(
          type,
          subject
              + " inherits its @On methods from "
              + subscribed.get().getSimpleName()
              + ", which this package cannot see. Make that public, or declare one of them again in "
              + own.getSimpleName()
              + ".");
      return;
    }
    typeUse.check(environment.getTypeUtils().erasure(subscribed.get().asType()), type);
    Optional<ListenersModel> listeners =
        new ListenersReader(environment, subscribed.get(), report.scratch()).read();
    readable &= listeners.isPresent();
    if (listeners.isPresent()) {
      add(element, subscribed.get(), listeners.get());
    } else if (!report.isInSource(subscribed.get())) {
      report.error(
          type,
          subject
              + " has @On methods that do not fit the schemas on this class path. Compile "
              + own.getSimpleName()
              + " again.");
    }
  }

  private void add(
      RecordComponentElement element, TypeElement subscribed, ListenersModel listeners) {
    if (!report.hasGenerated(subscribed, listeners.name(), elements)) {
      throw new UnresolvedTypeException("the generated class " + listeners.name(), subscribed);
    }
    Component component =
        new Component(
            element.getSimpleName().toString(), TypeName.get(element.asType()), listeners.name());
    components.add(component);
    warnings.addAll(listeners.warnings());
    for (Listener listener : listeners.listeners()) {
      schemas.putIfAbsent(listener.schema().source(), listener.schema());
      warnings.addAll(listener.schema().warnings());
      turns.add(
          new Turn(
              component,
              listener,
              isCallable(listener, Declarations.element(element.asType()), subscribed)));
    }
  }

  private List<ExecutableElement> methodsOf(TypeElement owner) {
    return new ListenersReader(environment, owner, report.scratch()).methods();
  }

  /**
   * Finds the nearest type that declares an annotated method, and so has a subscriber, and has all
   * of these.
   */
  private Optional<TypeElement> subscribedAs(TypeElement owner, Set<ExecutableElement> methods) {
    if (owner.getEnclosedElements().stream()
        .anyMatch(member -> Annotated.find(member, On.class).isPresent())) {
      return Optional.of(owner).filter(found -> methodsOf(found).containsAll(methods));
    }
    return Declarations.parents(owner).stream()
        .flatMap(parent -> subscribedAs(parent, methods).stream())
        .findFirst();
  }

  /**
   * Where a call by name could be refused or reach another method, the method's own listener makes
   * it. So it does for a method in another jar, which may have changed when this one runs.
   */
  private boolean isCallable(Listener listener, TypeElement component, TypeElement subscribed) {
    ExecutableElement method = listener.method();
    return component.equals(subscribed)
        && component.getTypeParameters().isEmpty()
        && listener.casts().isEmpty()
        && !method.getModifiers().contains(STATIC)
        && ((method.getModifiers().contains(PUBLIC) && report.isInModule(method))
            || elements.getPackageOf(component).equals(elements.getPackageOf(type)));
  }

  private Optional<SchemaModel> schema(TypeMirror named, Annotated wiring) {
    TypeUse.requireResolved(named, type);
    if (named.getKind() != TypeKind.DECLARED
        || Annotated.find(Declarations.element(named), Events.class).isEmpty()) {
      report.error(
          wiring, named + " is not a schema. Name an interface that is annotated @Events.");
      return Optional.empty();
    }
    Optional<SchemaModel> schema =
        new SchemaReader(environment, Declarations.element(named), report.scratch()).read();
    readable &= schema.isPresent();
    return schema;
  }

  private Hearing hearing(SchemaModel schema, EventModel event) {
    List<Turn> inOrder =
        turns.stream()
            .filter(turn -> turn.listener().schema().source().equals(schema.source()))
            .filter(
                turn ->
                    turn.listener().events().stream()
                        .anyMatch(heard -> heard.name().equals(event.name())))
            .sorted(Comparator.comparingInt(turn -> turn.listener().order()))
            .toList();
    TypeElement source = elements.getTypeElement(schema.source().canonicalName());
    boolean fusable =
        !event.later()
            && typeUse.canName(source)
            && typeUse.canName(event.method())
            && typeUse.canReach(source, event.method());
    return new Hearing(schema, event, inOrder, fusable);
  }

  /** A bus would refuse the second schema, so this wiring could never be subscribed. */
  private void checkNoClash(List<Hearing> events) {
    Set<ClassName> heard =
        turns.stream().map(turn -> turn.listener().schema().source()).collect(Collectors.toSet());
    Map<String, ClassName> declaredBy = new HashMap<>();
    for (Hearing hearing : events) {
      ClassName schema = hearing.schema().source();
      ClassName other =
          heard.contains(schema) ? declaredBy.putIfAbsent(hearing.event().name(), schema) : null;
      if (other != null) {
        report.error(
            type,
            "Event '"
                + hearing.event().name()
                + "' is declared by both "
                + other
                + " and "
                + schema
                + ", which cannot share a bus. Give one of them another prefix.");
      }
    }
  }

  private void checkHeard(SchemaModel schema, List<Hearing> events, Annotated wiring) {
    for (Hearing hearing : events) {
      if (hearing.schema().source().equals(schema.source()) && hearing.turns().isEmpty()) {
        report.error(
            wiring,
            "No component of "
                + type.getSimpleName()
                + " hears '"
                + hearing.event().name()
                + "'. Add an @On method for it, or take "
                + schema.source().simpleName()
                + " out of 'exhaustive'.");
      }
    }
  }
}
