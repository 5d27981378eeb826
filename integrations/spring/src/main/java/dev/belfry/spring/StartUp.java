package dev.belfry.spring;

import dev.belfry.events.Bus;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Subscribes every bean that has {@code @On} methods. Those whose type is known are made before all
 * other beans, and the rest are found once all are there. The subscriptions are no beans, so Spring
 * cannot close them before the bus has drained.
 */
final class StartUp
    implements BeanFactoryInitializer<ListableBeanFactory>, SmartInitializingSingleton {
  private final ConfigurableListableBeanFactory beans;
  private final Subscribers subscribers = new Subscribers();
  private final Set<Object> subscribed = Collections.newSetFromMap(new IdentityHashMap<>());

  StartUp(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public void initialize(ListableBeanFactory all) {
    // An outbox must be there for the first transaction.
    Stream.of(beans.getBeanNamesForType(Carrier.class, false, false)).forEach(beans::getBean);
    for (String name : beans.getBeanDefinitionNames()) {
      boolean usable =
          !beans.getBeanDefinition(name).isAbstract() && !ScopedProxyUtils.isScopedTarget(name);
      Class<?> type = usable ? beans.getType(name, false) : null;
      if (type != null && !subscribers.of(type).isEmpty()) {
        if (beans.isSingleton(name)) {
          subscribe(name);
        } else {
          LogFactory.getLog(StartUp.class)
              .warn(
                  "The bean '"
                      + name
                      + "' has @On methods but is no singleton, so it is not subscribed. Subscribe and close each instance yourself.");
        }
      }
    }
  }

  @Override
  public void afterSingletonsInstantiated() {
    for (String name : beans.getSingletonNames()) {
      if (!ScopedProxyUtils.isScopedTarget(name)
          && (!(beans.getSingleton(name) instanceof FactoryBean<?>) || makesAListener(name))) {
        subscribe(name);
      }
    }
    beans.getBean(Emitters.class).release();
  }

  private boolean makesAListener(String factory) {
    Class<?> type = beans.getType(factory, false);
    return type != null && beans.isSingleton(factory) && !subscribers.of(type).isEmpty();
  }

  private void subscribe(String name) {
    Object bean = beans.getBean(name);
    Map<Class<?>, Class<?>> found = subscribers.of(AopProxyUtils.ultimateTargetClass(bean));
    if (found.isEmpty() || !subscribed.add(bean)) {
      return;
    }
    Bus bus = beans.getBean(Bus.class);
    replaceOwnSubscription(bean, bus);
    found.forEach(
        (type, subscriber) -> {
          if (!type.isInstance(bean)) {
            throw new IllegalStateException(
                "The proxy of the bean '"
                    + name
                    + "' has only its interfaces, and not the @On methods of "
                    + type.getName()
                    + ". Set spring.aop.proxy-target-class=true, or declare them in an interface.");
          }
          Generated.call(subscriber, "subscribe", List.of(type, Bus.class), bean, bus);
        });
  }

  /**
   * A bean that has subscribed {@code this} would hear each event twice, and once around its proxy.
   */
  private void replaceOwnSubscription(Object bean, Bus bus) {
    Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
    boolean listensOtherwise =
        bean instanceof Consumer<?>
            || beans.getBean(Index.class).schemas.stream()
                .anyMatch(schema -> schema.declared().isInstance(bean));
    if (!listensOtherwise) {
      bus.off(target);
      bus.off(bean);
    }
  }
}
