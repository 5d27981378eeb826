package dev.belfry.processor;

import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/**
 * Warns where a build that compiles only some of a module's files, as an IDE's does, could generate
 * something else than a clean one. A class file lacks part of what its source says.
 */
public final class ClassFiles {
  private static final String KEY = "partial";

  private ClassFiles() {}

  /** Tells whether a name is the one that compilers make up for the parameter at an index. */
  public static boolean isMadeUp(String name, int index) {
    return name.equals("arg" + index);
  }

  /** Warns of the interfaces that declare these methods. */
  public static void checkParents(List<Method> methods, Report report) {
    methods.stream()
        .flatMap(method -> method.declarations().stream())
        .map(Declarations::owner)
        .distinct()
        .filter(parent -> report.leftOver(parent).isPresent())
        .forEach(parent -> warn(parent, "its Javadoc and may hide a @Nullable", report));
  }

  /** Warns of the records whose {@code @Nullable} this compiler does not show. */
  public static void checkRecords(Stream<TypeElement> types, Report report) {
    types
        .filter(type -> type.getKind() == ElementKind.RECORD && !showsNullable(type))
        .filter(type -> report.leftOver(type).orElse("").contains("/Nullable;"))
        .forEach(type -> warn(type, "its @Nullable for this compiler", report));
  }

  private static boolean showsNullable(TypeElement record) {
    return record.getRecordComponents().stream()
        .anyMatch(
            component ->
                Declarations.isNullable(component.getAccessor())
                    || TypeUse.parts(component.asType()).stream()
                        .anyMatch(Declarations::isNullable));
  }

  private static void warn(TypeElement type, String lost, Report report) {
    report.warning(
        KEY,
        type.getQualifiedName()
            + " is read from its class file, which lacks "
            + lost
            + ". So what is generated here can differ from a clean build's. Rebuild the whole module.");
  }
}
