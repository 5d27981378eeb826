package dev.belfry.benchmarks.outbox.modulith;

import java.util.concurrent.Semaphore;
import javax.sql.DataSource;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.modulith.events.ApplicationModuleListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;

/** A Boot application with Modulith's JDBC registry, whose listeners only count. */
@SpringBootApplication(proxyBeanMethods = false)
public class ModulithService {
  /** An event for the listener that Modulith's manual recommends. */
  public record Made(String account, int cents) {}

  /** An event for a cheaper listener, which opens no transaction of its own. */
  public record MadeLightly(String account, int cents) {}

  /** The listeners. */
  @Component
  public static class Counter {
    private final Semaphore heard;

    Counter(Semaphore heard) {
      this.heard = heard;
    }

    @ApplicationModuleListener
    public void on(Made event) {
      heard.release();
    }

    @Async
    @TransactionalEventListener
    public void on(MadeLightly event) {
      heard.release();
    }
  }

  /** Starts it. Finished rows are deleted, as Belfry's are. */
  public static ConfigurableApplicationContext start(DataSource source, Semaphore heard) {
    return new SpringApplicationBuilder(ModulithService.class)
        .web(WebApplicationType.NONE)
        .bannerMode(Banner.Mode.OFF)
        .properties(
            "logging.level.root=warn",
            "spring.modulith.events.jdbc.schema-initialization.enabled=true",
            "spring.modulith.events.completion-mode=delete")
        .initializers(
            context -> {
              context.getBeanFactory().registerSingleton("dataSource", source);
              context.getBeanFactory().registerSingleton("heard", heard);
            })
        .run();
  }
}
