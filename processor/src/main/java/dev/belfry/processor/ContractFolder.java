package dev.belfry.processor;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;

/** Finds the folder that the contracts option names. */
public final class ContractFolder {
  private ContractFolder() {}

  /**
   * Gradle compiles in a daemon, whose working directory is none of the user's. So there a relative
   * folder starts at the project that the class files go into.
   *
   * @throws IllegalArgumentException if the option is no path, or that project cannot be found
   */
  public static Path resolve(
      String option, ProcessingEnvironment environment, TypeElement compiled) {
    Path folder = Path.of(option);
    if (folder.isAbsolute() || !isRunByGradle()) {
      return folder;
    }
    return new Sources(environment, Set.of())
        .outputOf(compiled).stream()
            .flatMap(file -> Stream.iterate(file, Objects::nonNull, Path::getParent))
            .filter(ContractFolder::isProject)
            .findFirst()
            .map(project -> project.resolve(folder))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "-A"
                            + BuildOptions.CONTRACTS
                            + " is relative, and the class files go outside the Gradle project. Give an absolute path."));
  }

  private static boolean isProject(Path folder) {
    return Stream.of("build.gradle", "build.gradle.kts", "src/main")
        .anyMatch(mark -> Files.exists(folder.resolve(mark)));
  }

  private static boolean isRunByGradle() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .anyMatch(
                        name ->
                            name.startsWith("org.gradle.api.internal.tasks.compile.")
                                || name.startsWith("org.jetbrains.kotlin.gradle.")));
  }
}
