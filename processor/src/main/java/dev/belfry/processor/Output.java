package dev.belfry.processor;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.spi.Generated;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;

/** The one place that writes files: those of one annotated type, which is their only origin. */
public final class Output {
  private final ProcessingEnvironment environment;
  private final TypeElement origin;
  private final String processor;
  private final List<TypeSpec> types = new ArrayList<>();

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

  void write(Report report) {
    PackageElement home = environment.getElementUtils().getPackageOf(origin);
    for (TypeSpec type : types) {
      JavaFile file =
          JavaFile.builder(home.getQualifiedName().toString(), type)
              .skipJavaLangImports(!hidesJavaLang(home))
              .build();
      String name = (home.isUnnamed() ? "" : home.getQualifiedName() + ".") + type.name();
      try (Writer writer = environment.getFiler().createSourceFile(name, origin).openWriter()) {
        writer.write(ascii(file.toString()));
      } catch (IOException e) {
        report.error(
            origin,
            "Cannot write "
                + name
                + " ("
                + e.getMessage()
                + "). If another type has that name, rename one of the two.");
      }
    }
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
