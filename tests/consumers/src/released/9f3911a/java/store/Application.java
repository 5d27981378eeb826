package store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static store.Main.expect;

import dev.belfry.annotations.On;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Query;
import dev.belfry.spring.ResourceCustomizer;
import dev.belfry.testing.ScriptedTransport;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.support.TransactionTemplate;

/** Gets its beans from the index that the released processor wrote. */
@EnableAutoConfiguration
class Application {
  @HttpResource
  interface PriceList {
    @Get("/prices")
    String find(@Query String item);
  }

  static class Mailer {
    final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    @On(events = Sales.class, value = "sale.made", name = "mail")
    void made(String till, int cents) {
      heard.add("sale " + cents);
    }

    @On(events = Wirings.Ticks.class, value = "tick.accept", afterCommit = true)
    void ticked(int count) {
      heard.add("tick " + count);
    }
  }

  private final ScriptedTransport server = new ScriptedTransport().reply(200, "3");

  @Bean
  Mailer mailer() {
    return new Mailer();
  }

  @Bean
  ResourceCustomizer scripted() {
    return (client, resource) -> resource.transport(server);
  }

  static void run() throws InterruptedException {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(
            Application.class,
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn",
            "--belfry.outbox.schemas=sale",
            "--belfry.http.clients.price-list.base-url=https://store.test")) {
      TransactionTemplate transactions = context.getBean(TransactionTemplate.class);
      Sales sales = context.getBean(Sales.class);
      Wirings.Ticks ticks = context.getBean(Wirings.Ticks.class);
      BlockingQueue<String> heard = context.getBean(Mailer.class).heard;
      transactions.executeWithoutResult(
          transaction -> {
            sales.made("t", 1);
            ticks.accept(1);
            transaction.setRollbackOnly();
          });
      transactions.executeWithoutResult(transaction -> sales.made("t", 2));
      expect("sale 2", heard.poll(30, SECONDS));
      transactions.executeWithoutResult(transaction -> ticks.accept(2));
      expect("tick 2", heard.poll(30, SECONDS));

      expect("3", context.getBean(PriceList.class).find("tea"));
      expect(
          "https://store.test/prices?item=tea",
          context.getBean(Application.class).server.requests().get(0).url().toString());
    }
  }
}
