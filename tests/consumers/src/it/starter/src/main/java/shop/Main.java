package shop;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.spring.ExactlyOnce;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.LocalDate;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A service that stores an event, hears it once, and calls itself. */
@SpringBootApplication
@EnableCaching
public class Main {
  private static final CompletableFuture<Price> BILLED = new CompletableFuture<>();

  public record Price(int netCents, LocalDate day) {}

  @Events("order")
  public interface OrderEvents {
    void placed(String item);
  }

  @HttpResource
  public interface Own {
    @Cacheable("prices")
    @Get("/price")
    Price price();

    @Get("/actuator/health")
    String health();
  }

  @RestController
  static class Web {
    @GetMapping("/price")
    Price price() {
      return new Price(42, LocalDate.of(2026, 1, 2));
    }
  }

  @Service
  static class Billing {
    private final Own own;
    private final OrderEvents orders;

    // Lazy, since the port is known only once the server runs.
    Billing(@Lazy Own own, OrderEvents orders) {
      this.own = own;
      this.orders = orders;
    }

    @TransactionalEventListener
    void relay(String item) {
      orders.placed(item);
    }

    @Transactional
    @ExactlyOnce("billing")
    @On(events = OrderEvents.class, value = "order.placed")
    void bill(String item) {
      check(
          Thread.currentThread().getName().startsWith("belfry-outbox"),
          "The outbox should deliver it.");
      BILLED.complete(own.price());
    }
  }

  @Bean
  ConcurrentMapCacheManager caches() {
    return new ConcurrentMapCacheManager();
  }

  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Main.class)
            .properties(
                "server.address=127.0.0.1",
                "server.port=0",
                "logging.level.root=warn",
                // Only Boot's own mapper reads what the controller then writes.
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "management.endpoint.health.show-details=always",
                "belfry.outbox.schemas=order",
                "belfry.http.clients.own.base-url=http://127.0.0.1:${local.server.port:0}")
            .run()) {
      check(args[0].equals(SpringBootVersion.getVersion()), "It should run on Boot " + args[0]);
      context
          .getBean(TransactionTemplate.class)
          .executeWithoutResult(status -> context.publishEvent("tea"));

      check(
          BILLED.get(60, TimeUnit.SECONDS).equals(new Web().price()),
          "The price should be read whole.");
      Own own = context.getBean(Own.class);
      own.price();
      String health = own.health();
      check(health.contains("\"outbox\"") && health.contains("deadLetters"), health);
      check(
          context
                  .getBean(MeterRegistry.class)
                  .get("http.client.requests")
                  .tag("uri", "/price")
                  .timer()
                  .count()
              >= 1,
          "The call should be timed.");
    }
  }

  private static void check(boolean holds, String message) {
    if (!holds) {
      throw new AssertionError(message);
    }
  }
}
