package dev.belfry.spring;

import dev.belfry.events.Emitter;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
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

  private final ConfigurableListableBeanFactory beans;
  private final Index index;
  private final Set<String> own = new HashSet<>();

  GeneratedBeans(BeanFactory beans, ClassLoader loader) {
    this.beans = (ConfigurableListableBeanFactory) beans;
    this.index = new Index(loader);
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    register(registry);
  }

  static String nameOf(Class<?> type) {
    return PREFIX + type.getName();
  }

  void register(BeanDefinitionRegistry registry) {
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
        define(
            registry,
            client.generated(),
            () -> beans.getBean(Clients.class).make(client, Clients.nameOf(client)));
      }
    }
  }

  /**
   * Ours do not count, since one schema or client may extend another. Nor does a bean that is
   * marked to stand beside another: as the primary one, or as no default candidate.
   */
  private boolean isMissing(Class<?> type) {
    return Stream.of(beans.getBeanNamesForType(type, true, false))
        .map(BeanFactoryUtils::transformedBeanName)
        .allMatch(
            name ->
                beans.containsBeanDefinition(name)
                    && leavesRoom(beans.getMergedBeanDefinition(name), name));
  }

  private boolean leavesRoom(BeanDefinition bean, String name) {
    return own.contains(name)
        || bean.isPrimary()
        || !bean.isAutowireCandidate()
        || (bean instanceof AbstractBeanDefinition known && !known.isDefaultCandidate());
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
      // A supplier cannot be written as code, so these are defined at each start.
      definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
      // An emitter has final methods. Spring makes no proxy of a bean that is named in this way.
      String name =
          Emitter.class.isAssignableFrom(type)
              ? type.getName() + AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX
              : nameOf(type);
      own.add(name);
      registry.registerBeanDefinition(name, definition);
      if (!name.equals(nameOf(type))) {
        registry.registerAlias(name, nameOf(type));
      }
    }
  }
}
