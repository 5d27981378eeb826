package dev.belfry.spring;

import dev.belfry.annotations.On;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Finds the generated classes that subscribe the {@code @On} methods of a bean's class, by their
 * names.
 */
final class Subscribers {
  private static final String ON = "L" + On.class.getName().replace('.', '/') + ";";

  private final Map<Class<?>, Optional<Class<?>>> known = new ConcurrentHashMap<>();

  /**
   * Returns the subscriber of each nearest type that has one, which covers what that type inherits.
   */
  Map<Class<?>, Class<?>> of(Class<?> type) {
    Map<Class<?>, Class<?>> found = new LinkedHashMap<>();
    collect(type, found);
    Set<Class<?>> all = Set.copyOf(found.keySet());
    found
        .keySet()
        .removeIf(
            parent ->
                all.stream().anyMatch(other -> other != parent && parent.isAssignableFrom(other)));
    return found;
  }

  private void collect(@Nullable Class<?> type, Map<Class<?>, Class<?>> found) {
    if (type == null
        || type.isArray()
        || type.isPrimitive()
        || type.getName().matches("(java|jakarta|org\\.springframework)\\..*")) {
      return;
    }
    known
        .computeIfAbsent(type, Subscribers::find)
        .ifPresent(subscriber -> found.put(type, subscriber));
    collect(type.getSuperclass(), found);
    Stream.of(type.getInterfaces()).forEach(parent -> collect(parent, found));
  }

  private static Optional<Class<?>> find(Class<?> type) {
    if (!mentionsOn(type)) {
      return Optional.empty();
    }
    String name = type.getSimpleName();
    for (Class<?> outer = type.getEnclosingClass();
        outer != null;
        outer = outer.getEnclosingClass()) {
      name = outer.getSimpleName() + "_" + name;
    }
    name =
        (type.getPackageName().isEmpty() ? "" : type.getPackageName() + ".") + name + "Listeners";
    try {
      return Optional.of(Class.forName(name, false, type.getClassLoader()));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(
          type.getName()
              + " has @On methods, but "
              + name
              + " was not generated, so it would hear nothing. Add belfry-processor to the processor path of its module, and make the class a named one.",
          e);
    }
  }

  /** Tells whether {@code Bus.register} can find a subscriber. One of version 0.1 it cannot. */
  static boolean hasRegistrar(Class<?> subscriber) {
    return !subscriber.getModule().isNamed()
        && ClassUtils.isPresent(subscriber.getName() + "_Registrar", subscriber.getClassLoader());
  }

  /** Reflection does not show the annotation, but the class file names it. */
  private static boolean mentionsOn(Class<?> type) {
    try (InputStream file = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
      return file != null
          && new String(file.readAllBytes(), StandardCharsets.ISO_8859_1).contains(ON);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
