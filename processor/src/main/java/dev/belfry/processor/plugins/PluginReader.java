package dev.belfry.processor.plugins;

import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import dev.belfry.annotations.Plugin;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Turns a {@code @Plugin} class into a model, and reports every mistake in it. */
final class PluginReader {
  private final Elements elements;
  private final Types types;
  private final TypeElement type;
  private final Report report;
  private final Annotated plugin;

  PluginReader(ProcessingEnvironment environment, TypeElement type, Report report) {
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
    this.type = type;
    this.report = report;
    this.plugin = Annotated.find(type, Plugin.class).orElseThrow();
  }

  Optional<PluginModel> read() {
    String name = plugin.string("name");
    List<String> requires = plugin.strings("requires");
    List<String> exports = plugin.strings("exports");
    // One value at a time, so that every mistake is reported, and then what they mean together.
    check(name, "", "", List.of(), List.of());
    check("@", plugin.string("version"), "", List.of(), List.of());
    check("@", "", plugin.string("host"), List.of(), List.of());
    requires.forEach(requirement -> check("@", "", "", List.of(requirement), List.of()));
    exports.forEach(export -> check("@", "", "", List.of(), List.of(export)));
    check(name, "", "", requires, exports);

    TypeUse typeUse = new TypeUse(type, elements, report);
    Optional<ExecutableElement> constructor = constructor();
    constructor.ifPresent(typeUse::noteDeprecation);
    if (!report.isClean()) {
      return Optional.empty();
    }
    return Optional.of(
        new PluginModel(
            ClassName.get(type),
            Declarations.generatedName(type, "Descriptor"),
            name,
            plugin.string("version"),
            plugin.string("host"),
            requires,
            exports,
            constructor.orElseThrow().getThrownTypes().isEmpty()
                ? List.of()
                : List.of(ClassName.get(Exception.class)),
            typeUse.warnings()));
  }

  /** Has the runtime's own descriptor judge a declaration. */
  private void check(
      String name, String version, String host, List<String> requires, List<String> exports) {
    report.parse(
        plugin,
        () ->
            new PluginDescriptor(name, version, host, requires, exports) {
              @Override
              protected Extension create() {
                throw new AssertionError("This descriptor is only checked.");
              }
            });
  }

  private Optional<ExecutableElement> constructor() {
    requireHierarchy(type);
    String name = type.getSimpleName().toString();
    if (!types.isAssignable(
        types.erasure(type.asType()),
        elements.getTypeElement(Extension.class.getName()).asType())) {
      report.error(
          type,
          name
              + " does not implement Extension, so a host could not start it. Add 'implements Extension'.");
    }
    Optional<ExecutableElement> constructor =
        ElementFilter.constructorsIn(type.getEnclosedElements()).stream()
            .filter(
                each -> each.getParameters().isEmpty() && !each.getModifiers().contains(PRIVATE))
            .findFirst();
    obstacle(constructor)
        .ifPresent(
            obstacle -> report.error(type, name + " cannot be built, because it " + obstacle));
    return constructor;
  }

  private Optional<String> obstacle(Optional<ExecutableElement> constructor) {
    if (!Set.of(ElementKind.CLASS, ElementKind.RECORD).contains(type.getKind())
        || type.getModifiers().contains(ABSTRACT)) {
      return Optional.of("is not a concrete class. Put @Plugin on one.");
    } else if (Declarations.isPrivate(type)) {
      return Optional.of("is private or inside a private type. Remove 'private'.");
    } else if (type.getNestingKind() == NestingKind.MEMBER
        && !type.getModifiers().contains(STATIC)) {
      return Optional.of("is an inner class. Make it static.");
    } else if (!type.getTypeParameters().isEmpty()) {
      return Optional.of("is generic. Remove its type parameters.");
    } else if (constructor.isEmpty()) {
      return Optional.of("has no constructor without parameters that is not private. Add one.");
    }
    TypeMirror exception = elements.getTypeElement(Exception.class.getName()).asType();
    return constructor.get().getThrownTypes().stream()
        .filter(thrown -> !types.isSubtype(thrown, exception))
        .findFirst()
        .map(thrown -> "has a constructor that throws " + thrown + ". Declare an Exception.");
  }

  private void requireHierarchy(TypeElement current) {
    Declarations.parents(current).forEach(this::requireHierarchy);
  }
}
