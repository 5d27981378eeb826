package dev.belfry.spring;

import dev.belfry.codec.Codec;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Resource;
import dev.belfry.spring.HttpProperties.Client;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;

/**
 * Makes each client on a resource of its own, and closes those when the application has stopped.
 */
final class Clients implements AutoCloseable {
  private static final String PREFIX = "belfry.http.clients.";

  private final Environment environment;
  private final Client defaults;
  private final Supplier<Codec> codec;
  private final Transports transports;
  private final ObjectProvider<ResourceCustomizer> customizers;
  private final @Nullable Interceptor observations;
  private final List<Resource> resources = new CopyOnWriteArrayList<>();

  Clients(
      Environment environment,
      Client defaults,
      Supplier<Codec> codec,
      Transports transports,
      ObjectProvider<ResourceCustomizer> customizers,
      @Nullable Interceptor observations) {
    this.environment = environment;
    this.defaults = defaults;
    this.codec = codec;
    this.transports = transports;
    this.customizers = customizers;
    this.observations = observations;
  }

  static String nameOf(Index.Entry client) {
    return client
        .declared()
        .getSimpleName()
        .replaceAll("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|_", "-")
        .toLowerCase(Locale.ROOT);
  }

  /** Warns of settings that no client reads, whose name is likely misspelt. */
  static void checkNames(HttpProperties properties, Index index) {
    List<String> names = index.clients.stream().map(Clients::nameOf).toList();
    for (String given : properties.clients().keySet()) {
      if (names.stream().map(Clients::property).noneMatch(property(given)::equals)) {
        LogFactory.getLog(Clients.class)
            .warn(PREFIX + given + " is for no client. The clients are " + names + ".");
      }
    }
  }

  private static ConfigurationPropertyName property(String name) {
    return ConfigurationPropertyName.adapt(PREFIX + name, '.');
  }

  Object make(Index.Entry client) {
    String name = nameOf(client);
    // Bound by its own name, since a map's key from an environment variable has no dashes.
    Client own =
        Binder.get(environment).bind(property(name), Bindable.of(Client.class)).orElse(defaults);
    Resource.Builder builder = Resource.builder().codec(codec.get());
    try {
      new ClientSettings(own, defaults).applyTo(builder, transports);
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(
          "A setting in " + PREFIX + name + " or belfry.http.defaults is wrong: " + e.getMessage(),
          e);
    }
    customizers.orderedStream().forEach(customizer -> customizer.customize(name, builder));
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

  @Override
  public void close() {
    resources.forEach(Resource::close);
  }
}
