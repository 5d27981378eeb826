package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShortFormsTest {
  private static final String SCHEMA =
      """
      package shop;
      public interface Our_Shop {
        @Events("order")
        interface Orders {
          void placed(String id);
          void shipped(String id);
          CompletionStage<String> quote(String id);
        }
      }
      """;

  private static Build mailer(String annotation, String members) {
    return Build.of(SCHEMA, "package shop; " + annotation + " class Mailer {\n" + members + "\n}");
  }

  private static Build listening(String members) {
    return mailer("@ListensTo(Our_Shop.Orders.class)", members);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                | @On void m(String id) {}                  | names no schema
          ``                                | @On("order.placed") void m() {}           | put @ListensTo on its class
          @ListensTo(Our_Shop.Orders.class) | @On void shipped(String id) {}            | Write @On("order.shipped")
          @ListensTo(Our_Shop.Orders.class) | @On("order.shiped") void m() {}           | Did you mean 'order.shipped'?
          @ListensTo(String.class)          | @On("order.placed") void m() {}           | is not a schema
          ``                                | @On("order.shipped") void m(Our_Shop_OrdersPayload.Placed p) {} | does not fit
          """)
  void whatCannotBeWorkedOutIsAnErrorOnItsLine(String annotation, String method, String advice) {
    assertThat(mailer(annotation, method).errors())
        .singleElement()
        .asString()
        .startsWith("Mailer.java:2: ")
        .contains(advice);
  }

  @Test
  void schemaComesFromAPayloadInAnotherJarOrFromAnOuterClass(@TempDir Path folder)
      throws Exception {
    String source =
        """
        package mail; @ListensTo(shop.Our_Shop.Orders.class) class Mailer {
          @On void placed(shop.Our_Shop_OrdersPayload.Placed placed) {}
          static class Inner { @On("order.shipped") void shipped() {} }
        }""";
    Build build = Build.of(source).against(Build.of(SCHEMA).into(folder));

    assertThat(build.generated("mail/MailerListeners.java")).contains("Placed.class");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CompletionStage<Void>",
        "CompletableFuture<?>",
        "Flow.Publisher<String>",
        "SubmissionPublisher<String>"
      })
  void workThatIsReturnedToAVoidEventIsWarnedOf(String type) {
    assertThat(
            listening("@On(\"order.placed\") " + type + " m() { return null; }")
                .compile()
                .warnings())
        .singleElement()
        .asString()
        .contains("thrown away because 'order.placed' is void", "belfry:result");
  }

  @Test
  void answerOrAPlainValueIsNotWarnedOf() {
    listening(
            """
            @On("order.quote") CompletionStage<String> quote() { return null; }
            @On("order.placed") boolean placed() { return true; }
            @SuppressWarnings("belfry:result") @On("order.shipped") Future<?> shipped() { return null; }""")
        .clean();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Object o = new Object() { @On(\"no.such\") void m() {} };",
        "void run() { class Local { @On(\"order.placed\") void m() {} } }",
        "Runnable r = () -> { class Local { class Member { @On(\"order.placed\") void m() {} } } };",
        "enum Kind { ONE { @On(\"order.placed\") void m() {} } }",
        "@On(\"order.placed\") void m() {} Object o = new Mailer() { @On(\"order.shipped\") void m() {} };"
      })
  void listenerInAnAnonymousOrLocalClassIsAnError(String members) {
    assertThat(listening(members).errors())
        .singleElement()
        .asString()
        .startsWith("Mailer.java:2: ")
        .contains("anonymous or local class");
  }

  @Test
  void anonymousClassMayRepeatTheAnnotationThatItInherits() {
    listening(
            "@On(\"order.placed\") void m() {} static Object o = new Mailer() { @On(\"order.placed\") void m() {} };")
        .clean();
  }
}
