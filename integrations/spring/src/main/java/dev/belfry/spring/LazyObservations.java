package dev.belfry.spring;

import dev.belfry.events.ListenerObserver;
import dev.belfry.events.TraceHook;
import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.micrometer.CallContext;
import dev.belfry.micrometer.CallConvention;
import dev.belfry.micrometer.CallObservations;
import dev.belfry.micrometer.EventObservations;
import io.micrometer.observation.ObservationConvention;
import io.micrometer.observation.ObservationRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/**
 * The hooks of Micrometer, made on first use. A handler in the registry may itself need the bus or
 * a client.
 */
final class LazyObservations {
  private LazyObservations() {}

  static boolean arePossible(ListableBeanFactory beans) {
    return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                beans, ObservationRegistry.class, true, false)
            .length
        > 0;
  }

  private static <T> Supplier<T> from(BeanFactory beans, Function<ObservationRegistry, T> maker) {
    return SingletonSupplier.of(
            () ->
                maker.apply(
                    beans
                        .getBeanProvider(ObservationRegistry.class)
                        .getIfUnique(() -> ObservationRegistry.NOOP)))
        ::obtain;
  }

  static TraceHook traces(BeanFactory beans) {
    Supplier<TraceHook> hook = from(beans, EventObservations::traces);
    return new TraceHook() {
      @Override
      public UnaryOperator<Runnable> capture() {
        return hook.get().capture();
      }

      @Override
      public Map<String, String> sending(String event) {
        return hook.get().sending(event);
      }

      @Override
      public <T extends @Nullable Object> CompletableFuture<T> receiving(
          String event, Map<String, String> trace, Supplier<CompletableFuture<T>> delivery) {
        return hook.get().receiving(event, trace, delivery);
      }
    };
  }

  static ListenerObserver listeners(BeanFactory beans) {
    Supplier<ListenerObserver> observer = from(beans, EventObservations::listeners);
    return (event, listener) -> observer.get().calling(event, listener);
  }

  private static CallConvention named(String name) {
    return new CallConvention() {
      @Override
      public String getName() {
        return name;
      }
    };
  }

  static Interceptor calls(
      BeanFactory beans,
      ObjectProvider<ObservationConvention<CallContext>> conventions,
      @Nullable String name) {
    Supplier<Interceptor> observations =
        from(
            beans,
            registry ->
                Optional.ofNullable(conventions.getIfUnique())
                    .or(() -> Optional.ofNullable(name).map(LazyObservations::named))
                    .map(own -> CallObservations.of(registry, own))
                    .orElseGet(() -> CallObservations.of(registry)));
    return new Interceptor() {
      @Override
      public Interceptor forCall() {
        return observations.get().forCall();
      }

      @Override
      public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
        return observations.get().intercept(request, chain);
      }
    };
  }
}
