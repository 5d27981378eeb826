package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnnotatedListenerMistakesTest {
  private static final String SCHEMA =
      """
      package shop;
      @Events("order")
      public interface Orders {
        void placed(String id);
        @EventName("item.added") void itemAdded(String id, int quantity);
        Integer quote(String id);
      }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Orders | order.plcaed | void m(String id) {}                  | 'order.plcaed' is not an event of Orders. Did you mean 'order.placed'?
          Orders | order.itme.* | void m(Event<?> e) {}                 | Did you mean 'order.item.added'?
          Orders | order..a     | void m(Event<?> e) {}                 | empty segment
          Orders | order.placed | void m(int id) {}                     | Take its parameters (java.lang.String id), or one OrdersPayload.Placed
          Orders | order.**     | void m(String id) {}                  | does not fit event 'order.item.added'
          Orders | order.*      | void m(OrdersPayload.Placed p) {}     | does not fit
          Orders | order.placed | void m(Event<OrdersPayload.Quote> e) {} | does not fit
          Orders | order.placed | private void m(String id) {}          | Remove 'private'
          Orders | order.quote  | String m(String id) { return id; }    | no answer to 'order.quote'
          Orders | order.quote  | int m(Event<?> e) { return 1; }       | nobody would get
          Orders | order.placed | void m(String id) throws Exception {} | does not declare
          String | order.placed | void m(String id) {}                  | is not a schema
          """)
  void mistakeGetsOneErrorOnItsLine(String schema, String pattern, String method, String advice) {
    String source =
        "package shop;\nclass Mailer {\n@On(events = %s.class, value = \"%s\") %s\n}"
            .formatted(schema, pattern, method);
    assertThat(Build.of(SCHEMA, source).errors())
        .singleElement()
        .asString()
        .startsWith("Mailer.java:3: ")
        .contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          value = "order.placed", concurrency = 0) void m(String id) {}   | Make it 1 or more
          value = "order.placed", concurrency = 4) void m(String id) {}   | Add asynchronous = true
          value = "order.placed, order.quote", replay = true) Integer m(String id) { return 1; } | Write a method for each event
          """)
  void queueThatCannotWorkIsAnError(String rest, String advice) {
    assertThat(
            Build.of(
                    SCHEMA,
                    "package shop; class Mailer { @On(events = Orders.class, " + rest + " }")
                .errors())
        .singleElement()
        .asString()
        .contains(advice);
  }

  @Test
  void schemaCanComeFromAnotherJar(@TempDir Path library) throws Exception {
    Build build =
        Build.of(
                """
        package mail;
        class Mailer {
          int total;
          @On(events = shop.Orders.class, value = "order.item.*")
          void added(String id, int quantity) { total += quantity; }

          static Object run() {
            Mailer mailer = new Mailer();
            Bus bus = Bus.create();
            MailerListeners.subscribe(mailer, bus);
            bus.emit("order.item.added", "a", 3);
            return mailer.total;
          }
        }
        """)
            .against(Build.of(SCHEMA).into(library));

    assertThat(build.run("mail.Mailer")).isEqualTo(3);
    assertThat(build.generated("MailerListeners.java")).contains(".on().itemAdded(");
  }
}
