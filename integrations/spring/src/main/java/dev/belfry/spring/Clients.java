package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.spring.HttpProperties.Client;
import dev.belfry.support.Require;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes each client on a resource of its own, and closes those when the application has stopped.
 */
final class Clients implements ClientFactory, AutoCloseable {
  private static final String PREFIX = "belfry.http.clients.";

  private final ConfigurableApplicationContext context;
  private final Index index;
  private final Client defaults;
  private final Transports transports;
  private final @Nullable Interceptor observations;
  private final Set<String> names = new ConcurrentSkipListSet<>();
  private final List<Resource> resources = new CopyOnWriteArrayList<>();
  private final List<Later> waiting = new CopyOnWriteArrayList<>();

  Clients(
      ConfigurableApplicationContext context,
      Index index,
      Client defaults,
      Transports transports,
      @Nullable Interceptor observations) {
    this.context = context;
    this.index = index;
    this.defaults = defaults;
    this.transports = transports;
    this.observations = observations;
    index.clients.forEach(client -> names.add(nameOf(client)));
  }

  static String nameOf(Index.Entry client) {
    return !client.name().isEmpty()
        ? client.name()
        : client
            .declared()
            .getSimpleName()
            .replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|_", "-")
            .toLowerCase(Locale.ROOT);
  }

  /**
   * Returns a warning for each name in the settings that no client has, and that is likely
   * misspelt.
   */
  List<String> settingsForNoClient(HttpProperties properties) {
    return properties.clients().keySet().stream()
        // A variable's underscores cut a name short.
        .filter(
            given ->
                names.stream()
                    .noneMatch(
                        name -> property(name).equals(property(given)) || isCutFrom(name, given)))
        .map(given -> PREFIX + given + " is for no client. The clients are " + names + ".")
        .toList();
  }

  private boolean isCutFrom(String name, String given) {
    return name.startsWith(given + "-")
        && !Variables.below(context.getEnvironment(), PREFIX + name).isEmpty();
  }

  private static ConfigurationPropertyName property(String name) {
    return ConfigurationPropertyName.adapt(PREFIX + name, '.');
  }

  @Override
  public <T> T create(Class<T> type, String name) {
    Require.that(
        name != null && name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*"),
        "A client's name has small letters and digits, with dashes between.");
    Index.Entry client =
        index.clients.stream()
            .filter(each -> each.declared() == type)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        type + " is no @HttpResource interface that the processor has listed."));
    names.add(name);
    return type.cast(make(client, name));
  }

  /**
   * A customiser that is being made may want a client, which must wait for that very customiser.
   */
  Object make(Index.Entry client, String name) {
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    if (Modifier.isFinal(client.generated().getModifiers())
        || Stream.of(beans.getBeanNamesForType(ResourceCustomizer.class, false, false))
            .noneMatch(beans::isCurrentlyInCreation)) {
      return makeNow(client, name);
    }
    Later later = new Later(client.generated(), SingletonSupplier.of(() -> makeNow(client, name)));
    waiting.add(later);
    ProxyFactory proxy = new ProxyFactory();
    proxy.setTargetSource(later);
    proxy.setProxyTargetClass(true);
    proxy.setOpaque(true);
    return proxy.getProxy(client.generated().getClassLoader());
  }

  private record Later(Class<?> type, SingletonSupplier<Object> client) implements TargetSource {
    @Override
    public Class<?> getTargetClass() {
      return type;
    }

    @Override
    public Object getTarget() {
      return client.obtain();
    }
  }

  /** So that a mistake in their settings fails the start. */
  void makeThoseThatWaited() {
    waiting.forEach(Later::getTarget);
  }

  private Object makeNow(Index.Entry client, String name) {
    // Bound by its own name, since a map's key from an environment variable has no dashes.
    Client own =
        Binder.get(context.getEnvironment())
            .bindOrCreate(property(name), Bindable.of(Client.class), BindHandler.DEFAULT);
    ClientSettings settings = new ClientSettings(own, defaults);
    Resource.Builder builder = Resource.builder().codec(context.getBean(Codec.class));
    Map<String, String> common =
        Variables.headers(context.getEnvironment(), "belfry.http.defaults", defaults.headers());
    Map<String, String> ownHeaders =
        Variables.headers(context.getEnvironment(), PREFIX + name, own.headers());
    checked(name, () -> settings.applyTo(builder, transports, common, ownHeaders));
    context
        .getBeanProvider(ResourceCustomizer.class)
        .orderedStream()
        .forEach(customizer -> customizer.customize(name, builder));
    checked(name, () -> settings.addInterceptors(builder));
    Optional.ofNullable(observations).ifPresent(builder::use);
    Resource resource = builder.build();
    resources.add(resource);
    if (client.fact().equals("relative")
        && resource.settings().baseUrl().isEmpty()
        && resource.settings().rules().isEmpty()) {
      throw new IllegalStateException(
          "The client "
              + client.declared().getName()
              + " has no base URL. Set "
              + PREFIX
              + name
              + ".base-url.");
    }
    return client.make(Resource.class, resource);
  }

  private static void checked(String name, Runnable setUp) {
    try {
      setUp.run();
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(
          "A setting in " + PREFIX + name + " or belfry.http.defaults is wrong: " + e.getMessage(),
          e);
    }
  }

  @Override
  public void close() {
    resources.forEach(Resource::close);
  }
}
