package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import java.time.Duration;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts applications that have all of Boot's auto-configuration, and only the beans given. */
final class Apps {
  @EnableAutoConfiguration
  static class Base {}

  /** What the listeners have heard. */
  static final class Heard extends CopyOnWriteArrayList<String> {
    private static final long serialVersionUID = 1L;
  }

  private Apps() {}

  /** Has no JPA, unless a property sets {@code spring.autoconfigure.exclude} again. */
  static ApplicationContextRunner with(Class<?>... beans) {
    return new ApplicationContextRunner()
        .withUserConfiguration(Base.class, Heard.class)
        .withUserConfiguration(beans)
        .withPropertyValues(
            "spring.datasource.generate-unique-name=true",
            "spring.autoconfigure.exclude=org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration,org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration");
  }

  static Heard heard(ConfigurableApplicationContext context) {
    assertThat(context.getBean(Bus.class).awaitIdle(Duration.ofSeconds(30))).isTrue();
    return context.getBean(Heard.class);
  }
}
