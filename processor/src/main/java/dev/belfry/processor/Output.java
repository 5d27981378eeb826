package dev.belfry.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.spi.Generated;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.tools.StandardLocation;

/** The one place that writes files: those of one annotated type, which is their only origin. */
public final class Output {
  private final ProcessingEnvironment environment;
  private final TypeElement origin;
  private final String processor;
  private final List<TypeSpec> types = new ArrayList<>();
  private final Map<String, String> resources = new LinkedHashMap<>();
  private final Map<Path, String> projectFiles = new LinkedHashMap<>();

  Output(ProcessingEnvironment environment, TypeElement origin, String processor) {
    this.environment = environment;
    this.origin = origin;
    this.processor = processor;
  }

  /** Adds a type, which goes beside the annotated one and has its visibility. */
  public void add(TypeSpec.Builder type) {
    if (Declarations.isPublic(origin)) {
      type.addModifiers(PUBLIC);
    }
    types.add(
        type.addAnnotation(
                AnnotationSpec.builder(Generated.class).addMember("value", "$S", processor).build())
            .build());
  }

  /** Adds a type that is public whatever the annotated one is. */
  public void addPublic(TypeSpec.Builder type) {
    add(type.addModifiers(PUBLIC));
  }

  /** Adds a text that goes among the class files. */
  public void addResource(String path, String text) {
    resources.put(path, text);
  }

  /** Adds a text that goes into the user's own project. */
  public void addProjectFile(Path file, String text) {
    projectFiles.put(file, text);
  }

  void write(Report report) {
    writeTypes(report);
    try {
      for (Map.Entry<String, String> resource : resources.entrySet()) {
        try (OutputStream out =
            environment
                .getFiler()
                .createResource(StandardLocation.CLASS_OUTPUT, "", resource.getKey(), origin)
                .openOutputStream()) {
          out.write(resource.getValue().getBytes(UTF_8));
        }
      }
      for (Map.Entry<Path, String> file : projectFiles.entrySet()) {
        Files.createDirectories(Objects.requireNonNull(file.getKey().toAbsolutePath().getParent()));
        Files.writeString(file.getKey(), file.getValue());
      }
    } catch (IOException e) {
      report.error(origin, "A file of " + origin.getSimpleName() + " cannot be written: " + e);
    }
  }

  private void writeTypes(Report report) {
    PackageElement home = environment.getElementUtils().getPackageOf(origin);
    for (TypeSpec type : types) {

      String name = (home.isUnnamed() ? "" : home.getQualifiedName() + ".") + type.name();
      try (Writer writer = environment.getFiler().createSourceFile(name, origin).openWriter()) {
        writer.write(ascii(source(type, home)));
      } catch (IOException e) {
        report.error(
            origin,
            "Cannot write "
                + name
                + " ("
                + e.getMessage()
                + "). If another type has that name, rename one of the two. If an earlier build generated it, leave that file out of the sources.");
      }
    }
  }

  private String source(TypeSpec type, PackageElement home) {
    String name = home.getQualifiedName().toString();
    // JavaPoet never qualifies a type of the file's own package, so it is told of another package.
    String claimed = !home.isUnnamed() && hidesNeighbour(type, home) ? name + ".$" : name;
    String source =
        JavaFile.builder(claimed, type)
            .skipJavaLangImports(!hidesJavaLang(home))
            .build()
            .toString();
    return source.replaceFirst(
        Pattern.quote("package " + claimed + ";"),
        Matcher.quoteReplacement("package " + name + ";"));
  }

  /** Tells whether a member that the type inherits has the name of a type in its package. */
  private boolean hidesNeighbour(TypeSpec type, PackageElement home) {
    return Stream.concat(
            types.stream().map(TypeSpec::name),
            home.getEnclosedElements().stream().map(other -> other.getSimpleName().toString()))
        .anyMatch(type.alwaysQualifiedNames()::contains);
  }

  private boolean hidesJavaLang(PackageElement home) {
    return home.getEnclosedElements().stream()
        .anyMatch(
            type ->
                environment.getElementUtils().getTypeElement("java.lang." + type.getSimpleName())
                    != null);
  }

  /** Escapes all other characters, so that the bytes do not depend on the build's encoding. */
  private static String ascii(String source) {
    StringBuilder escaped = new StringBuilder(source.length());
    source.chars().forEach(c -> escaped.append(c < 0x80 ? (char) c : String.format("\\u%04x", c)));
    return escaped.toString();
  }
}
