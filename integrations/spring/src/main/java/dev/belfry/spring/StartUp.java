package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.events.hosting.HostedBus;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Subscribes every bean that has {@code @On} methods. Those whose type is known are made before all
 * other beans, and the rest are found once all are there. The subscriptions are no beans, so Spring
 * cannot close them before the bus has drained.
 */
final class StartUp
    implements BeanFactoryInitializer<ListableBeanFactory>, SmartInitializingSingleton {
  private static final Log LOG = LogFactory.getLog(StartUp.class);

  private final ConfigurableListableBeanFactory beans;
  private final Subscribers subscribers = new Subscribers();

  // Guarded by this.
  private final IdentityHashMap<Object, Subscription> subscriptions = new IdentityHashMap<>();
  private final Map<String, Object> products = new LinkedHashMap<>();
  private volatile boolean started;

  StartUp(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public void initialize(ListableBeanFactory all) {
    beans.addBeanPostProcessor(new Latecomers());
    beans.getBean(SettingsCheck.class).checkNames();
    // An outbox must be there for the first transaction.
    Stream.of(beans.getBeanNamesForType(Carrier.class, false, false)).forEach(beans::getBean);
    // Before any client, since one of them may need a client itself.
    Stream.of(beans.getBeanNamesForType(ResourceCustomizer.class, false, false))
        .forEach(beans::getBean);
    for (String name : beans.getBeanDefinitionNames()) {
      boolean usable =
          !beans.getBeanDefinition(name).isAbstract() && !ScopedProxyUtils.isScopedTarget(name);
      Class<?> type = usable ? beans.getType(name, false) : null;
      if (type != null && !subscribers.of(type).isEmpty()) {
        if (beans.isSingleton(name)) {
          subscribe(name, beans.getBean(name));
        } else {
          LOG.warn(
              "The bean '"
                  + name
                  + "' has @On methods but is no singleton, so it is not subscribed. Subscribe and close each instance yourself.");
        }
      }
    }
  }

  /** It is the last processor, and so sees each bean as its proxy. */
  private final class Latecomers implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      boolean singleton =
          beans.containsBeanDefinition(name) && beans.getBeanDefinition(name).isSingleton();
      if (singleton && !subscribers.of(AopProxyUtils.ultimateTargetClass(bean)).isEmpty()) {
        if (started) {
          LOG.warn(
              "The lazy bean '"
                  + name
                  + "' has @On methods that its declared type hides, so it hears events only from now on. Declare it by its class.");
          subscribe(name, bean);
        } else if (!(bean instanceof FactoryBean<?>)
            && beans.isFactoryBean(name)
            && beans.isSingleton(name)) {
          synchronized (StartUp.this) {
            products.put(name, bean);
          }
        }
      }
      return bean;
    }
  }

  /**
   * Subscribes each anew, in place of what a bean's own code has subscribed it as in the meantime.
   */
  @Override
  public void afterSingletonsInstantiated() {
    Map<String, Object> made = new LinkedHashMap<>();
    for (String name : beans.getSingletonNames()) {
      Object bean = beans.getSingleton(name);
      if (bean != null && !ScopedProxyUtils.isScopedTarget(name)) {
        made.put(bean instanceof FactoryBean<?> ? "&" + name : name, bean);
      }
    }
    synchronized (this) {
      made.putAll(products);
      started = true;
    }
    made.forEach(this::subscribe);
    made.forEach(this::checkBus);
    beans.getBean(Clients.class).makeThoseThatWaited();
    beans.getBean(SettingsCheck.class).checkUse();
    beans.getBean(Emitters.class).release();
  }

  private void checkBus(String name, Object bean) {
    if (bean instanceof Emitter<?> emitter && emitter.listenerCount("**") == 0) {
      Bus bus = beans.getBean(Bus.class);
      if (emitter.schema().events().stream()
          .anyMatch(
              event ->
                  bus.schemas().contains(emitter.schema())
                      && !bus.listeners(new HostedBus(bus).spelt(event.name())).isEmpty())) {
        LOG.warn(
            "The emitter '"
                + name
                + "' is not on the Bus bean, so the beans that listen will not hear it. Make it with of(bus).");
      }
    }
  }

  private void subscribe(String name, Object bean) {
    Map<Class<?>, Class<?>> found = subscribers.of(AopProxyUtils.ultimateTargetClass(bean));
    if (found.isEmpty()) {
      return;
    }
    checkExactlyOnce(AopProxyUtils.ultimateTargetClass(bean));
    Bus bus = beans.getBean(Bus.class);
    removeOwnSubscription(bean, bus);
    Scope all = Scope.create();
    synchronized (this) {
      Optional.ofNullable(subscriptions.put(bean, all)).ifPresent(Subscription::close);
    }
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
        });
    // Several may have a parent in common, whose methods each of them would subscribe.
    if (found.size() > 1 && found.values().stream().allMatch(Subscribers::hasRegistrar)) {
      all.add(bus.register(bean));
    } else {
      found.forEach(
          (type, subscriber) ->
              all.add(
                  (Subscription)
                      Generated.call(
                          subscriber, "subscribe", List.of(type, Bus.class), bean, bus)));
    }
  }

  private void checkExactlyOnce(Class<?> type) {
    ReflectionUtils.doWithMethods(
        type,
        method -> {
          if (!beans.containsLocalBean(InboxConfiguration.ADVICE)) {
            throw new IllegalStateException(
                type.getName()
                    + " has an @ExactlyOnce method, which needs belfry-outbox, Spring's JDBC support and one primary DataSource.");
          }
          beans.getBean(ExactlyOnceAdvice.class).check(method, type);
        },
        method -> method.isAnnotationPresent(ExactlyOnce.class));
  }

  /**
   * A bean that has subscribed {@code this} would hear each event twice, and once around its proxy.
   */
  private void removeOwnSubscription(Object bean, Bus bus) {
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

  /** For a context that ends while its parent's bus goes on. */
  synchronized void unsubscribeAll() {
    subscriptions.values().forEach(Subscription::close);
  }
}
