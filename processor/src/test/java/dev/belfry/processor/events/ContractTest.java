package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContractTest {
  private static final String SCHEMA =
      """
      package shop;
      @Events(value = "order", version = "1.2.0")
      interface Orders {
        void placed(Order order, int count);
        Integer quote(Map<String, List<Line>> lines);
        record Order(String id, State state, Order parent) {}
        record Line(long cents) {}
        enum State { OPEN, PAID }
      }
      """;

  @TempDir Path folder;
  private Path file;
  private String recorded;

  private Build build(String source) {
    return Build.of(source).options("-Abelfry.contracts=" + folder);
  }

  private Build update(String source) {
    return build(source).options("-Abelfry.contracts.update=true");
  }

  @BeforeEach
  void useTheFileOfFormatOne() throws IOException {
    recorded = Files.readString(Path.of("src/test/formats/contract-1.contract"));
    file = Files.writeString(folder.resolve("shop.Orders.contract"), recorded);
  }

  @Test
  void onlyTheUpdateOptionWritesTheFile() throws IOException {
    Files.delete(file);
    assertThat(build(SCHEMA).errors())
        .singleElement()
        .asString()
        .contains("has no contract", "-Abelfry.contracts.update=true");
    assertThat(file).doesNotExist();

    update(SCHEMA).clean();
    assertThat(file).hasContent(recorded);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          void placed(Order order, int count); | void other(Order o); | 3 | Event 'order.placed' was removed.
          void placed   | void accepted | 3 | was removed, or renamed to 'order.accepted'
          int count     | long count    | 4 | its parameters from (shop.Orders.Order order, int count) to (shop.Orders.Order order, long count)
          int count     | int number    | 4 | to (shop.Orders.Order order, int number)
          Integer quote | Long quote    | 5 | its return type from java.lang.Integer to java.lang.Long
          long cents    | long euros    | 7 | Record 'shop.Orders.Line' has changed its components from (long cents) to (long euros)
          record Line(long cents) | class Line | 3 | has become another kind of type
          OPEN, PAID    | OPEN          | 8 | Enum 'shop.Orders.State' has lost PAID
          """)
  void breakingChangeFailsUntilTheMajorVersionGoesUp(
      String from, String to, int line, String message) {
    String changed = SCHEMA.replace(from, to);

    assertThat(update(changed.replace("1.2.0", "1.3.0")).errors())
        .singleElement()
        .asString()
        .startsWith("Orders.java:" + line + ": ")
        .contains(message, "to 2.0.0");
    build(changed.replace("1.2.0", "2.0.0")).clean();
    assertThat(file).hasContent(recorded);
  }

  @Test
  void belowOneTheMinorVersionCounts() throws IOException {
    Files.writeString(file, recorded.replace("1.2.0", "0.2.0"));
    String changed = SCHEMA.replace("int count", "long count");

    assertThat(build(changed.replace("1.2.0", "0.2.9")).errors())
        .singleElement()
        .asString()
        .contains("to 0.3.0");
    assertThat(build(SCHEMA.replace("1.2.0", "0.1.0")).errors())
        .singleElement()
        .asString()
        .contains("has gone back");
    update(changed.replace("1.2.0", "0.3.0")).clean();
    assertThat(file).content().contains("version 0.3.0", "long count");
  }

  @Test
  void additionsPassWithANoteAndLeaveTheFile() {
    String grown =
        SCHEMA
            .replace("PAID", "PAID, SENT")
            .replace("record Line", "void added(); record Line")
            .replace("String id", "@org.jspecify.annotations.Nullable String id");

    assertThat(build(grown).clean().notes()).singleElement().asString().contains("out of date");
    assertThat(file).hasContent(recorded);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void fileReadsTheSameAfterAnEditorHasHadIt(String encoding) throws IOException {
    byte[] edited =
        ("\uFEFF\r\n# Ours\r\n" + recorded.replace("\n", " \r\n\r\n\t"))
            .getBytes(Charset.forName(encoding));
    Files.write(file, edited);

    assertThat(update(SCHEMA).clean().notes()).isEmpty();
    assertThat(file).hasBinaryContent(edited);
    assertThat(build(SCHEMA.replace("int count", "long count")).errors()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          belfry-contract 1 | belfry-contract 2 | needs a newer Belfry
          version 1.2.0     | <<<<<<< HEAD      | Line 2
          -> void           | ''                | Line 4
          """)
  void damagedFileIsAnErrorAndIsNotOverwritten(String from, String to, String message)
      throws IOException {
    Files.writeString(file, recorded.replace(from, to));

    assertThat(update(SCHEMA).errors()).singleElement().asString().contains(message);
    assertThat(file).hasContent(recorded.replace(from, to));
  }

  @Test
  void contractWhoseSchemaIsGoneIsWarnedOf() {
    for (String rest : List.of("class Plain {}", "package shop; interface Orders {}")) {
      assertThat(build(rest).compile().warnings())
          .singleElement()
          .asString()
          .contains("shop.Orders.contract", "has no schema");
    }
  }

  @Test
  void contractOfAnotherModulesTestsIsNotWarnedOf() throws IOException {
    Path contracts = Files.createDirectory(folder.resolve("contracts"));
    Files.createFile(folder.resolve("pom.xml"));
    Files.move(file, contracts.resolve(file.getFileName()));
    Files.writeString(
        Files.createDirectories(folder.resolve("other/src/test/java/shop")).resolve("Orders.java"),
        SCHEMA);

    Build.of("class Plain {}").options("-Abelfry.contracts=" + contracts).clean();
  }

  @Test
  void optionsAreKnownEvenWhereThereIsNoSchema() throws IOException {
    Files.delete(file);
    build("class Plain {}").clean();
    build(
            "@dev.belfry.annotations.http.HttpResource interface Api { @dev.belfry.annotations.http.Get void ping(); }")
        .clean();
  }
}
