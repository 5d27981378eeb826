package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.belfry.processor.Build;
import dev.belfry.processor.Golden;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class CatalogueTest {
  private static final String SCHEMA =
      """
      package shop;
      /** What happens to "orders". */
      @Events(value = "order", version = "1.0.0")
      interface Orders {
        /**
         * An order was accepted.
         * @param order the whole of it
         */
        void placed(Order order, int count, Map<String, Set<UUID>> tags);

        void paid(Payment payment);

        Integer quote();

        @EventName("geprüft")
        void checked(Page<java.time.Instant> times, byte[] proof, Optional<java.time.LocalDate> due, Thread by);

        /**
         * An order.
         * @param parts those that it was split into
         */
        record Order(State state, List<Order> parts, @org.jspecify.annotations.Nullable String note) {}
        sealed interface Payment { record Card(String number) implements Payment {} enum Free implements Payment { GIFT } }
        record Page<T>(T[] items) {}
        enum State { OPEN, PAID }
      }
      """;

  private static String catalogue(String source) throws IOException {
    return Build.of(source)
        .options("-Abelfry.catalogue=true")
        .generated("META-INF/asyncapi/shop.Orders.json");
  }

  @Test
  void documentIsTheSameOnEveryBuild() throws IOException {
    Golden.check("shop.Orders.json", catalogue(SCHEMA));
  }

  @Test
  void addressHasTheBridgesPrefixAndLocalEventsHaveNone() throws IOException {
    Build build = Build.of(SCHEMA).options("-Abelfry.catalogue=true");

    assertThat(build.options("-Abelfry.catalogue.prefix=shop.eu").generated("shop.Orders.json"))
        .contains("\"address\": \"shop.eu.order.placed\"")
        .doesNotContain("order.quote");
    assertThat(build.options("-Abelfry.catalogue.prefix=shop.>").errors())
        .singleElement()
        .asString()
        .contains("the bridge's prefix");
  }

  @Test
  void isWrittenOnlyOnRequest() {
    assertThat(Build.of(SCHEMA).clean().generatedFiles())
        .isNotEmpty()
        .noneMatch(file -> file.getName().endsWith(".json"));
    assertThat(Build.of(SCHEMA).options("-Abelfry.catalogue=yes").errors())
        .singleElement()
        .asString()
        .contains("true or false");
  }

  @Test
  void recordThatNestsItselfEverDeeperStillEnds() throws IOException {
    assertThat(catalogue(SCHEMA.replace("T[] items", "Page<List<T>> next")))
        .contains("x-java-type\": \"shop.Orders.Page<");
  }

  @Test
  @EnabledIfSystemProperty(
      named = "asyncapi.schema",
      matches = ".+",
      disabledReason =
          "Pass -Dasyncapi.schema=<schemas/3.0.0-without-$id.json of npm's @asyncapi/specs>.")
  void isValidByTheOfficialSchema() throws IOException {
    com.networknt.schema.Schema official =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(
                Files.readString(Path.of(System.getProperty("asyncapi.schema"))), InputFormat.JSON);
    String document = catalogue(SCHEMA);

    assertThat(official.validate(document, InputFormat.JSON)).isEmpty();
    assertThat(official.validate(document.replace("\"send\"", "\"shout\""), InputFormat.JSON))
        .isNotEmpty();
  }
}
