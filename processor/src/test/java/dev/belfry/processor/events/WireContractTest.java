package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireContractTest {
  private static final String SCHEMA =
      """
      package shop; import com.fasterxml.jackson.annotation.*; import org.jspecify.annotations.Nullable;
      @Events(value = "order", version = "1.2.0") @WireContract
      interface Orders {
        void placed(Order order, int count);
        void paid(Map<State, List<Payment>> payments);
        Integer quote(String code);
        record Order(@JsonProperty("order id") String id, State state, @Nullable Order parent, Page<Line> lines) {}
        record Page<T>(List<T> items) {}
        record Line(long cents) {}
        enum State { OPEN, PAID }
        sealed interface Payment {}
        record Card(String number) implements Payment {}
      }
      """;

  @TempDir Path folder;
  private Path file;
  private String recorded;

  private Build build(String source, String version) {
    return Build.of(source.replace("1.2.0", version)).options("-Abelfry.contracts=" + folder);
  }

  private void update(String source) {
    build(source, "1.2.0").options("-Abelfry.contracts.update=true").clean();
  }

  @BeforeEach
  void useTheFileOfFormatOne() throws IOException {
    recorded = Files.readString(Path.of("src/test/formats/wire-contract-1.contract"));
    file = Files.writeString(folder.resolve("shop.Orders.contract"), recorded);
  }

  @Test
  void fileIsWrittenAsTheSampleIs() throws IOException {
    Files.delete(file);
    update(SCHEMA);

    assertThat(file).hasContent(recorded);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Line                   | Position
          Order order, int count | Integer count, Order order
          List<T> items          | Set<T> items
          long cents             | @JsonProperty("cents") long price
          record Card(           | @JsonTypeName("card") record Visa(
          String code            | long code
          """)
  void changeThatNoMessageShowsPasses(String from, String to) {
    assertThat(SCHEMA).contains(from);
    build(SCHEMA.replace(from, to), "1.2.0").clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int count     | int count, @Nullable String note
          long cents    | long cents, Optional<String> currency
          String number | String number, OptionalInt code
          void paid     | void sent(); void paid
          """)
  void optionalAdditionPassesWithAMinorVersion(String from, String to) {
    String grown = SCHEMA.replace(from, to);

    assertThat(build(grown, "1.2.1").errors()).singleElement().asString().contains("to 1.3.0");
    build(grown, "1.3.0").clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          OPEN, PAID      | OPEN, PAID, SENT | 10 | has gained 'SENT', which older receivers cannot read
          OPEN, PAID      | OPEN | 10 | has lost 'PAID'
          PAID }          | @JsonProperty("paid") PAID } | 10 | has lost 'PAID'
          record Card     | record Cash() implements Payment {} record Card | 11 | has gained 'cash'
          record Card     | record Visa | 11 | has lost 'card'
          String number   | @Nullable String number | 12 | from String to ?String
          List<Payment>   | List<@Nullable Payment> | 5 | has changed 'payments'
          @Nullable Order | Order | 7 | has changed 'parent'
          order id        | id | 7 | has lost 'order+id'
          long cents      | @JsonFormat(shape = JsonFormat.Shape.STRING) long cents | 9 | has lost 'cents'
          record Line     | @JsonFormat(shape = JsonFormat.Shape.ARRAY) record Line | 9 | @JsonFormat.shape-ARRAY
          int count       | long count | 4 | from Integer to Long
          int count       | int count, String note | 4 | neither @Nullable nor an Optional
          void paid       | Integer paid | 3 | 'order.paid' was removed
          """)
  void changeThatAReceiverCouldMisreadNeedsAMajorVersion(
      String from, String to, int line, String message) {
    String changed = SCHEMA.replace(from, to);

    assertThat(build(changed, "1.3.0").errors())
        .anySatisfy(
            error ->
                assertThat(error)
                    .startsWith("Orders.java:" + line + ": ")
                    .contains(message, "to 2.0.0"));
    build(changed, "2.0.0").clean();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Result<Tip>", "Iterable<Tip>", "Optional<Tip[]>"})
  void changeIsFoundInsideAGenericType(String type) throws IOException {
    String schema =
        SCHEMA.replace(
            "record Page",
            "void tipped("
                + type
                + " tip); sealed interface Result<T> {} record Ok<V>(V value) implements Result<V> {} record Tip(int euros) {} record Page");
    Files.delete(file);
    update(schema);

    assertThat(build(schema.replace("int euros", "String euros"), "1.3.0").errors())
        .singleElement()
        .asString()
        .contains("'euros'");
  }

  @Test
  void changeOfModeLetsNoBreakThrough() {
    String plain = SCHEMA.replace("@WireContract", "");

    assertThat(build(plain.replace("PAID }", "PAID, SENT }"), "1.3.0").errors()).hasSize(1);
    update(plain);
    assertThat(file).content().startsWith("belfry-contract 1");
    assertThat(build(SCHEMA.replace("int count", "long count"), "1.3.0").errors()).hasSize(1);
    update(SCHEMA);
    assertThat(file).hasContent(recorded);
  }
}
