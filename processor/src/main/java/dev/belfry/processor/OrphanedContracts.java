package dev.belfry.processor;

import dev.belfry.annotations.Events;
import java.io.File;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** Warns of each contract file whose schema has been deleted, moved or renamed. */
final class OrphanedContracts {
  private static final String SUFFIX = ".contract";

  /** How far below the contracts' parent folder a module may lie. */
  private static final int MODULE_DEPTH = 3;

  private OrphanedContracts() {}

  static void report(ProcessingEnvironment environment, Path folder) {
    File contracts = folder.toFile().getAbsoluteFile();
    children(contracts)
        .map(File::getName)
        .filter(file -> file.endsWith(SUFFIX) && !file.startsWith("."))
        .filter(
            file ->
                isGone(
                    file.substring(0, file.length() - SUFFIX.length()),
                    environment.getElementUtils(),
                    contracts.getParentFile()))
        .sorted()
        .forEach(
            file ->
                environment
                    .getMessager()
                    .printMessage(
                        Diagnostic.Kind.WARNING,
                        "The contract "
                            + file
                            + " in "
                            + folder
                            + " has no schema any more, which breaks all who use its events."
                            + " If the interface has moved, rename the file. If it is meant to be gone, delete the file."));
  }

  private static boolean isGone(String name, Elements elements, @Nullable File project) {
    // The name may be that of a nested type, whose source is its outermost one's.
    for (String outer = name;
        !outer.isEmpty();
        outer = outer.substring(0, Math.max(0, outer.lastIndexOf('.')))) {
      TypeElement type = elements.getTypeElement(outer);
      if (type != null) {
        return !outer.equals(name) || Annotated.find(type, Events.class).isEmpty();
      }
      if (project != null
          && isBuild(project)
          && hasSource(project, outer.replace('.', '/') + ".java", MODULE_DEPTH)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tests and other modules may share the folder, and this compilation does not see their types.
   */
  private static boolean hasSource(File module, String source, int depth) {
    return children(new File(module, "src"))
            .anyMatch(set -> new File(set, "java/" + source).isFile())
        || (depth > 0 && children(module).anyMatch(child -> hasSource(child, source, depth - 1)));
  }

  private static boolean isBuild(File folder) {
    return children(folder)
        .anyMatch(file -> file.getName().matches("pom\\.xml|(build|settings)\\.gradle(\\.kts)?"));
  }

  private static Stream<File> children(File folder) {
    return Stream.of(Objects.requireNonNullElse(folder.listFiles(), new File[0]));
  }
}
