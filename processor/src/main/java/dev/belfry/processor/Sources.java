package dev.belfry.processor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/** Knows which types are being compiled, and which an earlier build of this module has compiled. */
final class Sources {
  private final ProcessingEnvironment environment;
  private final Set<String> topLevel;

  /** Takes the names of the top-level types that are being compiled. */
  Sources(ProcessingEnvironment environment, Set<String> topLevel) {
    this.environment = environment;
    this.topLevel = topLevel;
  }

  /** Tells whether the top-level type of this name is being compiled. */
  boolean contains(String name) {
    return topLevel.contains(name);
  }

  /** Returns where the class file of a type that is being compiled will go, if that is on disk. */
  Optional<Path> outputOf(TypeElement compiled) {
    return locate(compiled).filter(Sources::isOnDisk).map(Path::of);
  }

  /**
   * Returns, as text, the class file that an earlier build has left in the folder where {@code
   * compiled} goes.
   */
  Optional<String> leftOver(TypeElement type, TypeElement compiled) {
    // An output in memory holds no earlier build, and merely asking for a file would add it there.
    if (!locate(compiled).map(Sources::isOnDisk).orElse(true)) {
      return Optional.empty();
    }
    try (InputStream in = classFile(type).openInputStream()) {
      return Optional.of(new String(in.readAllBytes(), ISO_8859_1));
    } catch (IOException | IllegalArgumentException none) {
      return Optional.empty();
    }
  }

  private Optional<URI> locate(TypeElement type) {
    try {
      return Optional.of(classFile(type).toUri());
    } catch (IOException | IllegalArgumentException notYetWritten) {
      return Optional.empty();
    }
  }

  private FileObject classFile(TypeElement type) throws IOException {
    String name = environment.getElementUtils().getBinaryName(type).toString();
    return environment
        .getFiler()
        .getResource(StandardLocation.CLASS_OUTPUT, "", name.replace('.', '/') + ".class");
  }

  private static boolean isOnDisk(URI file) {
    return "file".equals(file.getScheme());
  }
}
