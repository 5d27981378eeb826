package dev.belfry.spring;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Tells a native image of all that is looked up by name or by reflection. */
final class Hints implements BeanFactoryInitializationAotProcessor {
  /** Classes that may be absent, and so are asked for by name. */
  private static final List<String> ASKED_FOR =
      List.of(
          "dev.belfry.apache.ApacheTransport",
          "dev.belfry.okhttp.OkHttpTransport",
          "com.fasterxml.jackson.databind.ObjectMapper",
          "jakarta.transaction.UserTransaction",
          "org.slf4j.MDC",
          "org.springframework.kafka.core.ProducerFactory",
          "org.springframework.security.core.context.SecurityContextHolder",
          "org.springframework.transaction.ReactiveTransactionManager");

  /** Those whose methods are called by name too: the pools, and the health of Boot 3.5. */
  private static final List<String> CALLED =
      List.of(
          "com.zaxxer.hikari.HikariDataSource",
          "org.apache.commons.dbcp2.BasicDataSource",
          "org.apache.tomcat.jdbc.pool.DataSource",
          "org.h2.jdbcx.JdbcConnectionPool",
          Boot3Indicator.INDICATOR,
          Boot3Indicator.HEALTH,
          Boot3Indicator.HEALTH + "$Builder");

  @Override
  public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
      ConfigurableListableBeanFactory beans) {
    return beans.containsBeanDefinition(GeneratedBeans.nameOf(Index.class))
        ? (generation, code) -> register(beans, generation.getRuntimeHints())
        : null;
  }

  static void register(ConfigurableListableBeanFactory beans, RuntimeHints hints) {
    ClassLoader loader = Objects.requireNonNull(beans.getBeanClassLoader());
    hints
        .resources()
        .registerPattern(Index.FILE)
        .registerPattern("dev/belfry/outbox/*/*.sql")
        .registerPattern("dev/belfry/inbox/*/*.sql");
    ASKED_FOR.forEach(name -> hints.reflection().registerTypeIfPresent(loader, name));
    CALLED.forEach(
        name ->
            hints
                .reflection()
                .registerTypeIfPresent(loader, name, MemberCategory.INVOKE_PUBLIC_METHODS));
    if (ClassUtils.isPresent(Boot3Indicator.INDICATOR, loader)) {
      hints.proxies().registerJdkProxy(TypeReference.of(Boot3Indicator.INDICATOR));
    }
    Set<Type> carried = new LinkedHashSet<>(KnownProperties.RECORDS);
    Index index = new Index(loader);
    for (Index.Entry entry :
        Stream.concat(index.schemas.stream(), index.clients.stream()).toList()) {
      hints.reflection().registerType(entry.declared());
      hints.reflection().registerType(entry.generated(), MemberCategory.INVOKE_PUBLIC_METHODS);
      for (Method method : entry.declared().getMethods()) {
        carried.add(method.getGenericReturnType());
        Collections.addAll(carried, method.getGenericParameterTypes());
      }
      // A payload type may come from a type argument of a parent interface.
      addArguments(ResolvableType.forClass(entry.declared()), carried);
    }
    registerCarried(hints, carried, loader);
    registerListeners(beans, hints);
  }

  private static void addArguments(ResolvableType type, Set<Type> carried) {
    for (ResolvableType parent : type.getInterfaces()) {
      Stream.of(parent.getGenerics()).map(ResolvableType::getType).forEach(carried::add);
      addArguments(parent, carried);
    }
  }

  /** Spring follows a type's properties, but not the subtypes of one that is sealed. */
  private static void registerCarried(RuntimeHints hints, Set<Type> carried, ClassLoader loader) {
    Set<Type> done = new HashSet<>();
    while (done.addAll(carried)) {
      new BindingReflectionHintsRegistrar()
          .registerReflectionHints(hints.reflection(), carried.toArray(Type[]::new));
      hints
          .reflection()
          .typeHints()
          .map(hint -> hint.getType().getName())
          .filter(name -> !name.startsWith("java.") && ClassUtils.isPresent(name, loader))
          .map(name -> ClassUtils.resolveClassName(name, loader))
          .filter(Class::isSealed)
          .toList()
          .forEach(type -> Collections.addAll(carried, type.getPermittedSubclasses()));
    }
  }

  private static void registerListeners(ConfigurableListableBeanFactory beans, RuntimeHints hints) {
    Subscribers subscribers = new Subscribers();
    for (String name : beans.getBeanDefinitionNames()) {
      Class<?> type =
          beans.getBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
      if (type != null) {
        subscribers
            .of(type)
            .forEach(
                (listener, subscriber) -> {
                  hints.resources().registerType(listener);
                  hints.reflection().registerType(listener, MemberCategory.INVOKE_DECLARED_METHODS);
                  hints.reflection().registerType(subscriber, MemberCategory.INVOKE_PUBLIC_METHODS);
                });
      }
    }
  }
}
