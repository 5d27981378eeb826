package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Second builds, libraries and newer Java. */
class OtherPeoplesCodeTest {
  private static final String SCHEMA =
      "package p; @Events(\"o\") public interface E { void a(String x); /*more*/ }";
  private static final String LISTENER =
      "package p; class L { @On(events = E.class, value = \"o.a\") void a(String x) {} @On(events = E.class, value = \"**\") void any(Event<?> e) {} /*more*/ }";
  private static final String WIRING = "package p; @Wiring record W(L one, L two) {}";

  @TempDir Path classes;

  @Test
  void classesOfAnEarlierBuildAreNotTrusted() throws Exception {
    Build.of(SCHEMA, LISTENER, WIRING).into(classes);

    assertThat(Build.of(SCHEMA, LISTENER, WIRING).against(classes).errors()).isEmpty();
    assertThat(
            Build.of(
                    SCHEMA.replace("/*more*/", "void b(int y);"),
                    LISTENER.replace(
                        "/*more*/", "@On(events = E.class, value = \"o.b\") void b(int y) {}"),
                    WIRING)
                .against(classes)
                .errors())
        .isEmpty();
  }

  @Test
  void schemaThatIsNewerThanItsGeneratedClassesIsAnErrorOnTheListener(@TempDir Path newer)
      throws Exception {
    Build.of(SCHEMA).into(classes);
    Build.of(SCHEMA.replace("/*more*/", "void b(int y);")).into(newer);
    Files.copy(
        newer.resolve("p/E.class"),
        classes.resolve("p/E.class"),
        StandardCopyOption.REPLACE_EXISTING);

    assertThat(Build.of(LISTENER).against(classes).errors())
        .singleElement()
        .asString()
        .startsWith("L.java")
        .contains("p.EPayload.B was not found");
  }

  @Test
  void pluginThatIsGoneLeavesTheServices(@TempDir Path sources) throws Exception {
    Path services = classes.resolve("META-INF/services/dev.belfry.plugins.PluginDescriptor");
    Javac.source(classes, classes.relativize(services).toString(), "java.lang.String\n");
    compilePlugin(sources, "Kept");
    compilePlugin(sources, "Old");
    Files.delete(classes.resolve("p/Old.class"));

    compilePlugin(sources, "New");

    assertThat(Files.readAllLines(services))
        .containsExactly("java.lang.String", "p.KeptDescriptor", "p.NewDescriptor");
  }

  private void compilePlugin(Path sources, String name) throws Exception {
    Path source =
        Javac.source(
            sources,
            name + ".java",
            "package p; @dev.belfry.annotations.Plugin(name = \"a\") class "
                + name
                + " implements dev.belfry.plugins.Extension { @Override public void start(dev.belfry.plugins.PluginContext context) {} }");
    assertThat(
            Javac.compile(
                "-cp",
                classes,
                "-cp",
                Javac.library() + java.io.File.pathSeparator + classes,
                source))
        .isEmpty();
  }

  @Test
  void annotationsThatCannotBeWrittenHereAreLeftOut() throws Exception {
    String target = "@java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE)";
    Build.of(
            "package lib; " + target + " public @interface Gone {}",
            "package lib; " + target + " @interface Hidden {}",
            "package lib; public interface Base { void a(@Gone String x, List<@Hidden String> y); }")
        .into(classes);
    Files.delete(classes.resolve("lib/Gone.class"));

    assertThat(
            Build.of("package p; @Events interface E extends lib.Base {}")
                .against(classes)
                .generated("EEmitter.java"))
        .doesNotContain("Gone", "Hidden");
    assertThat(
            Build.of(
                    "package lib; " + target + " @interface Hidden {}",
                    "package lib; public interface Own { @Get @Hidden String a(); }",
                    "package p; @HttpResource interface C extends lib.Own {}")
                .generated("CClient.java"))
        .doesNotContain("Hidden");
  }

  @Test
  void nullableOnADeclarationIsKept() throws Exception {
    Build build =
        Build.of(
            "package p; @interface Nullable {}",
            "package p; @Events interface E { @Nullable String a(@Nullable String x, @org.jspecify.annotations.Nullable String y); }");

    assertThat(build.generated("EPayload.java"))
        .containsIgnoringWhitespaces("record A(@Nullable String x,");
    assertThat(build.generated("EEmitter.java"))
        .containsIgnoringWhitespaces("@Nullable String a(@Nullable String x,");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "java.io.Externalizable",
        "java.security.Key",
        "java.util.function.Consumer<List<String>>",
        "AutoCloseable",
        "Flow.Subscriber<String>"
      })
  void generatedCodeHasNoWarningWhateverIsExtended(String parent) {
    Build.of(
            "package p; @SuppressWarnings(\"try\") @Events(defaultMethods = true) public interface E extends "
                + parent
                + " {}",
            "package p; @HttpResource interface C extends java.io.Serializable { @Get String a(); }")
        .clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          org.w3c.dom.DOMErrorHandler      | Override handleError(org.w3c.dom.DOMError) in E with a default method
          java.awt.image.ImageConsumer     | Override setPixels(
          java.net.http.WebSocket.Listener | add defaultMethods = true
          """)
  void adviceOnALibrarysMethodCanBeFollowed(String parent, String advice) {
    assertThat(Build.of("package p; @Events interface E extends " + parent + " {}").errors())
        .singleElement()
        .asString()
        .contains(advice);
  }

  @Test
  void markdownTakesATagThatIsNeverClosedForATypeArgument() {
    assertThat(Markdown.asJavadoc("Set<a> or Map<i, b> is un<b>usual</b>.<br>End<br>"))
        .isEqualTo("Set&lt;a> or Map&lt;i, b> is un<b>usual</b>.<br>End<br>");
  }

  @Test
  void markdownKeepsItsCode() {
    assertThat(
            Markdown.asJavadoc(
                "A `List<A>` or List<B>, <b>bold</b>.\n```java\n@Key a && b\n```\n\n    @Deep\n@param x {@code Set<A>}"))
        .isEqualToNormalizingWhitespace(
            "A List&lt;A> or List&lt;B>, <b>bold</b>. &#64;Key a &amp;&amp; b &#64;Deep @param x {@code Set<A>}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "- a\n  - b\n    ~~~\n    @code\n    ~~~\n",
        "Tab:\n\n\t@code\n",
        "    @code\n",
        "`@code` and a stray `\n"
      })
  void markdownHasCodeInManyPlaces(String start) {
    assertThat(Markdown.asJavadoc(start + "@param x a `y` or List<a.B>"))
        .contains("&#64;code", "\n@param x a y or List&lt;a.B>");
  }

  @Test
  @EnabledForJreRange(minVersion = 25)
  void markdownCommentIsTheDescription() throws Exception {
    assertThat(
            Build.of(
                    "package p; @Events interface E {\n/// Gives `List<A>`:\n/// ```\n/// @Key x\n/// ```\n/// done.\n/// @param x the `@` sign\nvoid a(String x); }")
                .generated("EEmitter.java"))
        .contains("\"Gives List<A>: @Key x done.\"", "@param x the &#64; sign");
  }

  @ParameterizedTest
  @EnabledForJreRange(minVersion = 25)
  @ValueSource(
      strings = {
        "@Events interface E { void a(); }",
        "@On(events = p.E.class, value = \"o.a\") void a(String x) {}",
        "@HttpResource interface C { @Get String a(); }"
      })
  void compactSourceFileIsRefusedOnTheUsersLine(String declaration) {
    assertThat(Build.of(SCHEMA, "// class Main\n" + declaration + "\nvoid main() {}").errors())
        .singleElement()
        .asString()
        .startsWith("Main.java:2: ")
        .contains("compact source file");
  }
}
