package dev.belfry.spring;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;

/** A health indicator for Boot 3.5. The starter is compiled against 4, so it has to reflect. */
final class Boot3Indicator implements FactoryBean<Object> {
  static final String INDICATOR = "org.springframework.boot.actuate.health.HealthIndicator";
  static final String HEALTH = "org.springframework.boot.actuate.health.Health";

  private final ClassLoader loader = Boot3Indicator.class.getClassLoader();
  private final Supplier<HealthState> check;

  Boot3Indicator(Supplier<HealthState> check) {
    this.check = check;
  }

  @Override
  public Class<?> getObjectType() {
    return ClassUtils.resolveClassName(INDICATOR, loader);
  }

  @Override
  public Object getObject() {
    return Proxy.newProxyInstance(
        loader,
        new Class<?>[] {getObjectType()},
        (proxy, method, args) ->
            switch (method.getName()) {
              case "health" -> health(check.get());
              case "equals" -> proxy == args[0];
              case "hashCode", "toString" -> method.invoke(this);
              default -> InvocationHandler.invokeDefault(proxy, method, args);
            });
  }

  private Object health(HealthState state) throws ReflectiveOperationException {
    Object builder =
        ClassUtils.resolveClassName(HEALTH, loader)
            .getMethod("status", String.class)
            .invoke(null, state.status());
    builder.getClass().getMethod("withDetails", Map.class).invoke(builder, state.details());
    return builder.getClass().getMethod("build").invoke(builder);
  }
}
