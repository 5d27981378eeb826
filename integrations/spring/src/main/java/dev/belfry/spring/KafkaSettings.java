package dev.belfry.spring;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.util.ClassUtils;

/**
 * What {@code spring.kafka} says for Kafka's clients. Boot's own factories know it best, with SSL
 * bundles and service connections. Without them, only the plain properties can be read.
 */
record KafkaSettings(Map<String, Object> producer, Map<String, Object> consumer) {
  private static final String ROOT = "spring.kafka.";

  /** Properties whose client's setting has the same name, with dots. */
  private static final List<String> PLAIN =
      List.of(
          "bootstrap-servers",
          "client-id",
          "security.protocol",
          "consumer.group-id",
          "consumer.auto-offset-reset");

  private static final List<String> MAPS =
      List.of("properties", "producer.properties", "consumer.properties");

  /**
   * These are meant for Spring's templates and listeners. Boot sets each, even if the user has not.
   */
  private static final Set<String> SPRINGS_OWN =
      Set.of(
          "key.serializer",
          "value.serializer",
          "key.deserializer",
          "value.deserializer",
          "isolation.level");

  static KafkaSettings of(ConfigurableApplicationContext context) {
    KafkaSettings settings = new KafkaSettings(new HashMap<>(), new HashMap<>());
    if (!ClassUtils.isPresent(
            "org.springframework.kafka.core.ProducerFactory", context.getClassLoader())
        || !OnSpringKafka.fill(settings, context)) {
      settings.bind(context.getEnvironment());
    }
    settings.producer.keySet().removeAll(SPRINGS_OWN);
    settings.consumer.keySet().removeAll(SPRINGS_OWN);
    return settings;
  }

  private static final class OnSpringKafka {
    static boolean fill(KafkaSettings settings, ConfigurableApplicationContext context) {
      ProducerFactory<?, ?> producers =
          context.getBeanProvider(ProducerFactory.class).getIfUnique();
      ConsumerFactory<?, ?> consumers =
          context.getBeanProvider(ConsumerFactory.class).getIfUnique();
      if (producers == null || consumers == null) {
        return false;
      }
      settings.producer.putAll(producers.getConfigurationProperties());
      settings.consumer.putAll(consumers.getConfigurationProperties());
      return true;
    }
  }

  private void bind(Environment environment) {
    refuseOthers(environment);
    Binder binder = Binder.get(environment);
    for (String name : PLAIN) {
      String setting = name.replace("consumer.", "").replace('-', '.');
      binder
          .bind(ROOT + name, Bindable.listOf(String.class))
          .ifBound(values -> put(name, Map.of(setting, String.join(",", values))));
    }
    for (String name : MAPS) {
      binder
          .bind(ROOT + name, Bindable.mapOf(String.class, String.class))
          .ifBound(values -> put(name, values));
    }
  }

  private void put(String property, Map<String, String> values) {
    if (!property.startsWith("consumer.")) {
      producer.putAll(values);
    }
    if (!property.startsWith("producer.")) {
      consumer.putAll(values);
    }
  }

  /** One that is passed over could be the one that asks for TLS. */
  private static void refuseOthers(Environment environment) {
    List<String> known =
        Stream.concat(PLAIN.stream(), MAPS.stream()).map(name -> letters(ROOT + name)).toList();
    for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
      if (source instanceof IterableConfigurationPropertySource names) {
        for (ConfigurationPropertyName name : names) {
          if (name.toString().startsWith(ROOT)
              && known.stream().noneMatch(letters(name.toString())::startsWith)) {
            throw new IllegalStateException(
                "The Kafka bridge reads "
                    + name
                    + " through one ProducerFactory and one ConsumerFactory bean. Add Boot's support for Kafka,"
                    + " mark one of each @Primary, or give the client's own setting under belfry.kafka.properties.");
          }
        }
      }
    }
  }

  private static String letters(String name) {
    return name.replaceAll("[.-]", "");
  }
}
