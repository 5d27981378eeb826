package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import dev.belfry.processor.Golden;
import java.io.IOException;
import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedEmitterTest {
  private static final String SCHEMA =
      """
      package shop;

      /** What happens to an order. */
      @Events(value = "order", version = "1.0.0")
      public interface OrderEvents {
        /**
         * An order was accepted.
         *
         * @param id the order's number
         */
        void placed(String id, int cents);

        Optional<String> coupon(List<String> items) throws java.io.IOException;
      }
      """;

  @ParameterizedTest
  @ValueSource(strings = {"OrderEventsEmitter.java", "OrderEventsPayload.java"})
  void readsAsItsGoldenFile(String name) throws IOException {
    Golden.check(name, Build.of(SCHEMA).generated(name));
  }

  @Test
  void generatedTypesHaveTheVisibilityOfTheSchema() throws IOException {
    assertThat(
            Build.of("package p; class Shop { @Events public interface Door { void opened(); } }")
                .generated("Shop_DoorEmitter.java"))
        .contains("\nfinal class Shop_DoorEmitter");
  }

  @Test
  void runtimeDoesNotPinTheClassLoaderOfASchema() throws Exception {
    WeakReference<?> loader =
        (WeakReference<?>)
            Build.of(
                    SCHEMA,
                    """
        package shop;
        class Use {
          static Object run() {
            OrderEventsEmitter orders = OrderEventsEmitter.of(Bus.builder().errorPolicy(ErrorPolicy.REPORT).build());
            orders.bus().onError(failure -> {});
            orders.on("**", event -> { throw new IllegalStateException(); });
            orders.emit().placed("a", 1);
            return new java.lang.ref.WeakReference<>(Use.class.getClassLoader());
          }
        }
        """)
                .run("shop.Use");

    Build.assertCollected(loader);
  }
}
