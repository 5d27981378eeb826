package dev.belfry.spring;

import dev.belfry.events.Emitter;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reaches generated classes, whose types the starter cannot know. */
final class Generated {
  private Generated() {}

  static Object call(Class<?> type, String name, List<Class<?>> parameters, Object... arguments) {
    Method method = method(type, name, parameters);
    return Objects.requireNonNull(ReflectionUtils.invokeMethod(method, null, arguments));
  }

  /** Returns an emitter's implementation of its schema. */
  static Object emitting(Emitter<?> emitter) {
    return Objects.requireNonNull(
        ReflectionUtils.invokeMethod(method(emitter.getClass(), "emit", List.of()), emitter));
  }

  private static Method method(Class<?> type, String name, List<Class<?>> parameters) {
    Method method = ClassUtils.getMethod(type, name, parameters.toArray(Class<?>[]::new));
    ReflectionUtils.makeAccessible(method);
    return method;
  }
}
