package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds that are handed class files where a clean build has sources. */
class PartialBuildTest {
  private static final String PARENT = "public interface Base { void placed(String id); }";
  private static final String SCHEMA = "@Events(\"o\") public interface E extends Base {}";

  @TempDir Path folder;

  private Path source(String name, String text) throws IOException {
    return Javac.source(
        folder.resolve("src"),
        name + ".java",
        "package "
            + (name.contains("/") ? name.substring(0, name.indexOf('/')) : "p")
            + "; import dev.belfry.annotations.*; import dev.belfry.annotations.http.*;\n"
            + text);
  }

  /** Compiles into one of two modules, of which "app" uses "lib", and returns what was printed. */
  private String compile(String module, Object... more) throws IOException {
    Path output = Files.createDirectories(folder.resolve(module));
    List<Object> args = new ArrayList<>(List.of("-d", output, "-processor", Javac.processors()));
    args.addAll(List.of("-s", Files.createDirectories(folder.resolve("generated"))));
    args.add("-cp");
    args.add(
        String.join(
            File.pathSeparator,
            output.toString(),
            folder.resolve("lib").toString(),
            System.getProperty("java.class.path")));
    args.addAll(List.of(more));
    return Javac.tool("javac", args.toArray());
  }

  private String[] contracts() {
    return new String[] {
      "-Abelfry.contracts=" + folder.resolve("contracts"), "-Abelfry.contracts.update=true"
    };
  }

  @ParameterizedTest
  @CsvSource({"q/LListeners, q/L", "p/WWiring, W"})
  void listenerOrWiringThatIsCompiledAloneGetsTheSameCode(String generated, String alone)
      throws IOException {
    Path schema = source("E", "@Events(\"o\") public interface E { void a(String id, int wait); }");
    Path listener =
        source(
            "q/L",
            "public class L { @On(events = p.E.class, value = \"o.a\") public void a(String x, int y) {} }");
    Path wiring = source("W", "@Wiring record W(q.L one, q.L two) {}");
    assertThat(compile("app", schema, listener, wiring)).isEmpty();
    Path file = folder.resolve("generated/" + generated + ".java");
    String clean = Files.readString(file);
    Files.delete(file);

    assertThat(compile("app", folder.resolve("src/" + alone + ".java"))).isEmpty();

    assertThat(file).hasContent(clean).content().contains("String id");
  }

  @Test
  void parentOfThisModuleWithNoNamesIsAWarningOnTheSchemasLine() throws IOException {
    Path schema = source("E", SCHEMA);
    assertThat(compile("app", source("Base", PARENT), schema)).isEmpty();

    assertThat(compile("app", schema))
        .contains("E.java:2: warning", "'o.placed'", "arg0", "Rebuild the whole", "1 warning");
  }

  @ParameterizedTest
  @ValueSource(strings = {SCHEMA, "@HttpResource public interface E extends Base {}"})
  void parentOfThisModuleWithNamesStillLacksItsJavadoc(String child) throws IOException {
    Path parent = source("Base", "public interface Base { @Get void placed(@Query String id); }");
    assertThat(compile("app", "-parameters", parent, source("E", child))).isEmpty();

    assertThat(compile("app", "-parameters", source("E", child)))
        .contains("E.java:2: warning: p.Base is read from its class file", "1 warning");
  }

  @Test
  void recordThatIsNotCompiledGivesTheSameCatalogueOrAWarning() throws IOException {
    Path schema = source("E", "@Events interface E { void a(R r); }");
    Path record = source("R", "record R(@org.jspecify.annotations.Nullable String note) {}");
    assertThat(compile("app", "-Abelfry.catalogue=true", schema, record)).isEmpty();
    Path catalogue = folder.resolve("app/META-INF/asyncapi/p.E.json");
    String clean = Files.readString(catalogue);

    String printed = compile("app", "-Abelfry.catalogue=true", schema);

    assertThat(printed.contains("E.java:2: warning: p.R is read from its class file"))
        .as(printed)
        .isEqualTo(!Files.readString(catalogue).equals(clean));
  }

  @Test
  void librarysCallbackThatStaysInItsProcessIsNoWarning() throws IOException {
    compile("lib", source("Base", PARENT));

    assertThat(compile("app", source("E", SCHEMA))).isEmpty();
  }

  @Test
  void librarysNamesInAContractOrACatalogueAreAWarning() throws IOException {
    compile("lib", source("Base", PARENT));
    Path schema = source("E", SCHEMA);

    assertThat(
            List.of(
                compile("app", contracts()[0], contracts()[1], schema),
                compile("app", "-Abelfry.catalogue=true", schema),
                compile("app", source("E", "@WireContract " + SCHEMA))))
        .allSatisfy(
            printed ->
                assertThat(printed)
                    .contains("E.java:2: warning", "arg0 in p.Base", "-parameters", "1 warning"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@Events public interface Base { void placed(String id); }",
        "public interface Base { @Sticky void placed(String id); }",
        "public interface Base { void placed(@Key String id); }"
      })
  void parentThatWasWrittenForBelfryIsNoLibrarysCallback(String parent) throws IOException {
    compile("lib", source("Base", parent));

    assertThat(compile("app", source("E", SCHEMA))).contains("E.java:2: warning", "arg0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-parameters | interface E extends Base {}",
        "-g | interface E extends Base { void placed(String id); }",
        "-g | @SuppressWarnings(\"belfry:names\") interface E extends Base {}"
      })
  void eachRemedyEndsTheWarning(String option, String schema) throws IOException {
    compile("lib", option, source("Base", PARENT));

    assertThat(compile("app", source("E", "@Events @WireContract " + schema))).isEmpty();
  }

  @Test
  void jdksCallbackGetsANoteWhenItsContractIsWritten() throws IOException {
    Path schema = source("E", "@Events interface E extends org.xml.sax.ContentHandler {}");

    assertThat(compile("app", contracts()[0], contracts()[1], schema))
        .contains("made up parameter names")
        .doesNotContain("warning");
    assertThat(compile("app", contracts()[0], schema)).isEmpty();
  }

  @Test
  void classFileThatIsHandedOverAsASourceIsAWarning() throws IOException {
    Path client = source("C", "@HttpResource interface C { @Get String a(@Query String unit); }");
    assertThat(compile("app", client, source("E", "@Events interface E { void a(int x); }")))
        .isEmpty();

    assertThat(compile("app", "-proc:only", "p.C", "p.E"))
        .contains("'a' sends a parameter as arg0", "made up parameter names for 'a'");
  }
}
