package dev.belfry.spring;

import dev.belfry.events.Emitter;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Defines a bean for each emitter, schema and client that the application has no bean for. They are
 * lazy, so one that nobody uses needs no settings and takes no names on the bus.
 */
final class GeneratedBeans implements ImportBeanDefinitionRegistrar {
  private static final String PREFIX = "belfry:";

  private final ListableBeanFactory beans;
  private final Index index;

  GeneratedBeans(BeanFactory beans, ClassLoader loader) {
    this.beans = (ListableBeanFactory) beans;
    this.index = new Index(loader);
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    define(registry, Index.class, () -> index);
    for (Index.Entry schema : index.schemas) {
      define(registry, schema.generated(), () -> beans.getBean(Emitters.class).attach(schema));
      define(
          registry,
          schema.declared(),
          () -> Generated.emitting((Emitter<?>) beans.getBean(schema.generated())));
    }
    for (Index.Entry client : index.clients) {
      if (isMissing(client.declared())) {
        define(registry, client.generated(), () -> beans.getBean(Clients.class).make(client));
      }
    }
  }

  /** Ours do not count, since one schema or client may extend another. */
  private boolean isMissing(Class<?> type) {
    return Stream.of(beans.getBeanNamesForType(type, true, false))
        .allMatch(name -> name.startsWith(PREFIX));
  }

  /** Then it is also a bean of that one's type, which should get its own. */
  private boolean extendsAnother(Class<?> type) {
    return Stream.concat(index.schemas.stream(), index.clients.stream())
        .anyMatch(
            other ->
                other.declared().isAssignableFrom(type)
                    && other.declared() != type
                    && other.generated() != type);
  }

  private <T> void define(BeanDefinitionRegistry registry, Class<T> type, Supplier<?> maker) {
    if (isMissing(type)) {
      RootBeanDefinition definition = new RootBeanDefinition(type, () -> type.cast(maker.get()));
      definition.setLazyInit(true);
      definition.setFallback(extendsAnother(type));
      // An event or a request that is called close must not be sent at a shutdown.
      definition.setDestroyMethodName("");
      registry.registerBeanDefinition(PREFIX + type.getName(), definition);
    }
  }
}
