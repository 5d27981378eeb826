package dev.belfry.processor.events;

import dev.belfry.processor.ClassFiles;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Kotlin;
import dev.belfry.processor.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/**
 * Warns of parameter names that a compiler has made up. A library's callbacks mostly stay in their
 * process, where the names do no harm; if they do leave it, the bridge or the outbox warns.
 */
final class MadeUpNames {
  private final SchemaModel schema;
  private final Report report;
  private final Elements elements;

  /** The events with such names, by the interface that declares them. */
  private final Map<TypeElement, List<EventModel>> byOwner;

  MadeUpNames(SchemaModel schema, Report report, Elements elements) {
    this.schema = schema;
    this.report = report;
    this.elements = elements;
    this.byOwner =
        schema.events().stream()
            .filter(event -> names(event).findAny().isPresent())
            .collect(
                Collectors.groupingBy(
                    event -> Declarations.owner(event.method().element()),
                    LinkedHashMap::new,
                    Collectors.toList()));
  }

  private static Stream<String> names(EventModel event) {
    List<String> names = event.parameters().stream().map(EventModel.Parameter::name).toList();
    return IntStream.range(0, names.size())
        .filter(i -> ClassFiles.isMadeUp(names.get(i), i) || Kotlin.isStandIn(names.get(i)))
        .mapToObj(names::get);
  }

  /**
   * Warns where the names matter, and tells whether it has.
   *
   * @param published whether the names go into a contract or a catalogue
   */
  boolean warn(boolean published) {
    List<TypeElement> owners =
        byOwner.keySet().stream()
            .filter(owner -> schema.wire() || isTheUsers(owner) || (published && !isJdk(owner)))
            .toList();
    owners.forEach(owner -> report.warning("names", describe(owner) + remedy(owner)));
    return !owners.isEmpty();
  }

  /** Says what a contract that is being written gets from the JDK, which has no names to give. */
  void noteInContract() {
    byOwner.keySet().stream()
        .filter(this::isJdk)
        .forEach(owner -> report.note(describe(owner) + " The contract has them so."));
  }

  private boolean isTheUsers(TypeElement owner) {
    return report.isInModule(owner)
        || Stream.<Element>concat(Stream.of(owner), members(owner))
            .flatMap(element -> element.getAnnotationMirrors().stream())
            .map(mark -> Declarations.element(mark.getAnnotationType()).getQualifiedName())
            .anyMatch(name -> name.toString().startsWith("dev.belfry.annotations."));
  }

  private Stream<Element> members(TypeElement owner) {
    return byOwner.getOrDefault(owner, List.of()).stream()
        .map(event -> event.method().element())
        .flatMap(method -> Stream.concat(Stream.of(method), method.getParameters().stream()));
  }

  private boolean isJdk(TypeElement owner) {
    ModuleElement module = elements.getModuleOf(owner);
    return (module == null || module.isUnnamed() ? owner : module)
        .getQualifiedName()
        .toString()
        .matches("(java|jdk)\\..*");
  }

  private String describe(TypeElement owner) {
    List<EventModel> events = byOwner.getOrDefault(owner, List.of());
    return "The compiler has made up parameter names for "
        + events.stream().map(event -> "'" + event.name() + "'").collect(Collectors.joining(", "))
        + ", such as "
        + events.stream().flatMap(MadeUpNames::names).findFirst().orElseThrow()
        + " in "
        + owner.getQualifiedName()
        + ".";
  }

  private String remedy(TypeElement owner) {
    String harm = " Payloads, messages and contracts will have those. ";
    if (report.isInSource(owner)) {
      return harm + "Give each parameter a name of its own that is no Java keyword.";
    }
    return harm
        + (report.isInModule(owner)
            ? "Rebuild the whole module, so that its source is read, and compile with -parameters."
            : "Compile that interface with -parameters, or declare the methods again in "
                + schema.source().simpleName()
                + ".");
  }
}
