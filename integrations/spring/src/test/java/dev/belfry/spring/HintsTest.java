package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.belfry.annotations.Events;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;

/** What a native image has to be told. */
class HintsTest {
  sealed interface Shape {
    record Circle(Length radius) implements Shape {}
  }

  record Length(int millimetres) {}

  record Drawing(List<Shape> shapes) {}

  @Events("drawing")
  interface DrawingEvents {
    void saved(Drawing drawing);
  }

  @Test
  void allThatIsLookedUpOrCarriedHasAHint() {
    Apps.with(ListenersTest.Mailer.class)
        .run(
            context -> {
              RuntimeHints hints = new RuntimeHints();
              Hints.register(context.getBeanFactory(), hints);

              var reflection = RuntimeHintsPredicates.reflection();
              var resources = RuntimeHintsPredicates.resource();
              assertThat(hints)
                  .matches(resources.forResource("META-INF/belfry/index"))
                  .matches(
                      resources.forResource("dev/belfry/outbox/postgresql/V1__belfry_outbox.sql"))
                  .matches(resources.forResource("dev/belfry/inbox/mysql/V1__belfry_inbox.sql"))
                  .matches(resources.forResource("dev/belfry/spring/ListenersTest$Mailer.class"))
                  .matches(
                      reflection.onMethodInvocation(
                          ListenersTest_MailerListeners.class, "subscribe"))
                  .matches(reflection.onMethodInvocation(OrderEventsEmitter.class, "of"))
                  .matches(reflection.onMethodInvocation(OrderEventsEmitter.class, "emit"))
                  .matches(reflection.onMethodInvocation(ClientsTest_PriceListClient.class, "of"))
                  .matches(reflection.onMethodInvocation(ClientsTest.Price.class, "netCents"))
                  .matches(reflection.onMethodInvocation(Length.class, "millimetres"))
                  .matches(
                      reflection.onMethodInvocation(HttpProperties.Retries.class, "firstDelay"))
                  .matches(reflection.onType(HikariDataSource.class));
            });
  }
}
