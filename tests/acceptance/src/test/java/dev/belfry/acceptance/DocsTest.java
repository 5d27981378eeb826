package dev.belfry.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles the Java in the manual, and holds the README's set-up to the one that is built. */
class DocsTest {
  private static final String IMPORTS =
      """
      package manual;
      import dev.belfry.annotations.*; import dev.belfry.annotations.http.*; import dev.belfry.events.*; import dev.belfry.http.*;
      import dev.belfry.http.crypto.*; import dev.belfry.http.interceptors.*; import dev.belfry.jackson.*; import dev.belfry.nats.*; import dev.belfry.kafka.KafkaBridge; import dev.belfry.outbox.*; import dev.belfry.micrometer.*; import dev.belfry.testing.*;
      import dev.failsafe.CircuitBreaker; import javax.swing.SwingUtilities; import static org.junit.jupiter.api.Assertions.*;
      import dev.belfry.apache.*; import dev.belfry.codec.*; import dev.belfry.gson.*; import dev.belfry.okhttp.*; import org.slf4j.MDC; import dev.belfry.plugins.*; import java.time.*; import java.util.*; import java.util.concurrent.*; import java.util.concurrent.atomic.*;
      """;

  /** What the manual's code takes for granted. */
  private static final String GIVEN =
      """
      record Order(boolean isFraud) { Order copy() { return this; } }
      record Price() {}
      record Issue() {}
      class Given {
        Order order; OrderEvents ledger; OrderEventsEmitter orders; Bus bus; Executor pool; Resource api;
        String servers, password, theirPublicKey; io.nats.client.Connection connection; javax.sql.DataSource dataSource; Outbox outbox; KafkaBridge kafka;
        io.micrometer.core.instrument.MeterRegistry meters; io.micrometer.observation.ObservationRegistry observations;
        void log(Object... things) {} void ship(Order order) {} void save(java.sql.Connection connection, Order order) {} String signIn() { return ""; }
      }
      """;

  private static List<String> blocks(String language, Path page) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> pages = Files.list(Path.of("../../docs"))) {
      return pages.sorted().toList();
    }
  }

  @Test
  void everyJavaBlockCompiles(@TempDir Path folder) throws IOException {
    StringBuilder source = new StringBuilder(IMPORTS + GIVEN);
    int count = 0;
    // Some pages quote projects that are built on their own.
    for (Path page :
        pages().stream()
            .filter(page -> !page.getFileName().toString().matches("spring.*|tutorial.md"))
            .toList()) {
      for (String block : blocks("java", page)) {
        boolean declares = block.startsWith("@") || block.startsWith("class ");
        source.append(
            declares
                ? block.replaceAll("(?m)^public ", "")
                : "class Block"
                    + count
                    + " extends Given { void run() throws Exception {\n"
                    + block
                    + "}}\n");
        count++;
      }
    }
    String path = System.getProperty("java.class.path");
    StringWriter errors = new StringWriter();

    int status =
        java.util.spi.ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                new PrintWriter(errors),
                new PrintWriter(errors),
                "-cp",
                path,
                "-processorpath",
                path,
                "-d",
                folder.toString(),
                Files.writeString(folder.resolve("Manual.java"), source).toString());

    assertThat(status).as(errors.toString()).isZero();
    assertThat(count).isGreaterThan(20);
  }

  @Test
  void readmeSetsUpAProjectAsThePlainConsumerDoes() throws IOException {
    assertThat(blocks("xml", Path.of("../../README.md")))
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(Path.of("../consumers/src/it/plain/pom.xml"))
                    .content()
                    .containsIgnoringWhitespaces(block.replaceFirst("(?s)</plugins>.*", "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"../../README.md", "../../docs/contracts.md"})
  void gradleIsSetUpAsItsConsumerIs(Path page) throws IOException {
    assertThat(blocks("groovy", page))
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(Path.of("../consumers/src/gradle/api/build.gradle"))
                    .content()
                    .contains(block));
  }

  @Test
  void tutorialShowsEveryFileOfItsProject() throws IOException {
    Path page = Path.of("../../docs/tutorial.md");
    List<String> files = new ArrayList<>();
    try (Stream<Path> all = Files.walk(Path.of("../consumers/src/it/tutorial"))) {
      for (Path file : all.filter(each -> each.toString().matches(".*\\.(java|xml)")).toList()) {
        files.add(Files.readString(file));
      }
    }

    assertThat(Stream.concat(blocks("xml", page).stream(), blocks("java", page).stream()))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(files);
  }

  @Test
  void kotlinIsSetUpAsItsConsumerIs() throws IOException {
    assertThat(blocks("xml", Path.of("../../docs/building.md")))
        .isNotEmpty()
        .allSatisfy(
            block ->
                assertThat(Path.of("../consumers/src/it/kotlin/pom.xml"))
                    .content()
                    .containsIgnoringWhitespaces(block));
  }

  @Test
  void linksLeadToFilesAndHeadings() throws IOException {
    List<Path> all = new ArrayList<>(pages());
    Stream.of("README.md", "CONTRIBUTING.md", "examples/README.md")
        .forEach(page -> all.add(Path.of("../..", page)));
    int links = 0;
    for (Path page : all) {
      Matcher link =
          Pattern.compile("]\\((?!https:)([^)#]*)#?([^)]*)").matcher(Files.readString(page));
      for (; link.find(); links++) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (!link.group(2).isEmpty()) {
          assertThat(anchors(target)).as("a link in %s", page).contains(link.group(2));
        }
      }
    }
    assertThat(links).isGreaterThan(50);
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT)
                    .replaceAll("[^a-z0-9 -]", "")
                    .strip()
                    .replace(' ', '-'))
        .toList();
  }
}
