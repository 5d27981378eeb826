package dev.belfry.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs doclint's check for missing comments on the exported packages. It runs here because doclint
 * cannot be told to do without a {@code @param} or {@code @return} that only repeats the signature.
 */
@Tag("slow")
class JavadocTest {
  private static final Pattern EXPORTS = Pattern.compile("exports ([\\w.]+);");

  @TempDir Path out;

  private List<String> complaints(Path sources, String packages) throws IOException {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, Locale.ROOT, UTF_8);
        Stream<Path> all = Files.walk(sources)) {
      List<Path> units =
          all.filter(file -> file.toString().matches(".*(?<!module-info)\\.java")).toList();
      List<String> options =
          List.of(
              "-proc:none",
              "-d",
              out.toString(),
              "-Xmaxwarns",
              "100000",
              "-Xdoclint:all/protected",
              "-Xdoclint/package:" + packages);
      javac
          .getTask(null, files, found, options, null, files.getJavaFileObjectsFromPaths(units))
          .call();
    }
    return found.getDiagnostics().stream()
        .filter(each -> !each.getMessage(Locale.ROOT).matches("no @(param for .*|return)"))
        .map(Object::toString)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "annotations",
        "runtime/events",
        "runtime/http",
        "runtime/plugins",
        "integrations/jackson",
        "integrations/jackson2",
        "integrations/gson",
        "integrations/apache",
        "integrations/okhttp",
        "integrations/messages",
        "integrations/nats",
        "integrations/kafka",
        "integrations/testing",
        "integrations/micrometer",
        "integrations/outbox"
      })
  void everythingExportedHasItsComment(String module) throws IOException {
    Path sources = Path.of("../..", module, "src/main/java");
    String exported =
        EXPORTS
            .matcher(Files.readString(sources.resolve("module-info.java")))
            .results()
            .map(found -> found.group(1))
            .collect(Collectors.joining(","));

    assertThat(complaints(sources, exported)).isEmpty();
  }

  @Test
  void missingCommentIsFound(@TempDir Path sources) throws IOException {
    Files.writeString(
        sources.resolve("A.java"), "package a; /** A. */ public interface A { void bare(); }");

    assertThat(complaints(sources, "a")).singleElement().asString().contains("no comment");
  }
}
