package dev.belfry.spi;

import dev.belfry.support.Log;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Registrar} of a type among its class loader's services. What is found is kept
 * with that type alone, so no loader is held.
 */
final class Registrars {
  static final String IF_SHRUNK =
      "A shrunk program needs the rules in META-INF/proguard/belfry-events.pro of belfry-events.";

  private static final Map<ClassLoader, Boolean> SEARCHED =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Of the JDK's classes alone but for a registrar, since the type may outlive this library. */
  private static final Slots<Registrar> FOUND = new Slots<>();

  private static final Slots<Boolean> ANNOTATED = new Slots<>();
  private static final Slots<Boolean> WARNED = new Slots<>();

  private static final class Slots<T> extends ClassValue<AtomicReference<@Nullable T>> {
    @Override
    protected AtomicReference<@Nullable T> computeValue(Class<?> type) {
      return new AtomicReference<>();
    }
  }

  private Registrars() {}

  /** Returns the registrar of one of the {@link #annotated} types, if it has been found. */
  static @Nullable Registrar of(Class<?> type) {
    return FOUND.get(type).get();
  }

  /** Returns the types of a class that declare an {@code @On} method, each after its parents. */
  static List<Class<?>> annotated(Class<?> type) {
    Set<Class<?>> all = new LinkedHashSet<>();
    collect(type, all);
    return all.stream().filter(Registrars::isAnnotated).toList();
  }

  private static void collect(@Nullable Class<?> type, Set<Class<?>> all) {
    if (type != null && type.getClassLoader() != null && !all.contains(type)) {
      collect(type.getSuperclass(), all);
      for (Class<?> parent : type.getInterfaces()) {
        collect(parent, all);
      }
      all.add(type);
    }
  }

  private static boolean isAnnotated(Class<?> type) {
    Boolean known = ANNOTATED.get(type).get();
    if (known == null) {
      boolean mentioned = of(type) == null && OnAnnotations.areIn(type);
      // A loader may have gained a jar since it was searched.
      if (mentioned || !SEARCHED.containsKey(type.getClassLoader())) {
        search(type.getClassLoader());
      }
      known = mentioned;
      ANNOTATED.get(type).set(known);
    }
    return known || of(type) != null;
  }

  /** Returns why some could not be loaded, which is no reason to go without the others. */
  private static Collection<Throwable> search(ClassLoader loader) {
    Map<String, Throwable> failures = new LinkedHashMap<>();
    Iterator<Registrar> offered = ServiceLoader.load(Registrar.class, loader).iterator();
    for (int repeats = 0; repeats < 1000; ) { // A loader that cannot list its files fails for ever.
      try {
        if (!offered.hasNext()) {
          break;
        }
        Registrar registrar = offered.next();
        if (registrar.getClass().getClassLoader() == registrar.type().getClassLoader()) {
          FOUND.get(registrar.type()).compareAndSet(null, registrar);
        }
      } catch (ServiceConfigurationError | LinkageError e) {
        repeats += failures.put(e.toString(), e) == null ? 0 : 1;
      }
    }
    SEARCHED.put(loader, true);
    return failures.values();
  }

  /** Says why a type with an {@code @On} method has no registrar. */
  static IllegalArgumentException missing(Class<?> type) {
    IllegalArgumentException refusal = new IllegalArgumentException(why(type));
    search(type.getClassLoader()).stream().limit(3).forEach(refusal::addSuppressed);
    return refusal;
  }

  private static String why(Class<?> type) {
    String start = "The @On methods of " + type.getName() + " cannot be subscribed. ";
    String name = type.getCanonicalName();
    if (of(type) != null) {
      return "The @On methods of "
          + type.getName()
          + " are left out. Use Bus.register for them all.";
    } else if (name == null) {
      return start
          + "Nothing can be generated for an anonymous or local class. Make it a member class, or remove an @On that only repeats an inherited one.";
    } else if (type.getModule().isNamed() && !type.getModule().getDescriptor().isAutomatic()) {
      int simple = type.getPackageName().length() + 1;
      return start
          + "A named module offers only what it provides. Put this line in module-info.java: provides "
          + Registrar.class.getName()
          + " with "
          + name.substring(0, simple)
          + name.substring(simple).replace('.', '_')
          + "Listeners_Registrar;";
    }
    return start
        + "Compile it with the belfry-processor of this version. A build that merges jars must also merge their files in META-INF/services.";
  }

  /**
   * Warns of the methods that a generated {@code subscribe} leaves out.
   *
   * @param traceable false if even the known type shows no method, as after shrinking with no rules
   */
  static void warnOnce(Class<?> real, Class<?> known, List<Class<?>> left, boolean traceable) {
    if ((!left.isEmpty() || !traceable) && WARNED.get(real).compareAndSet(null, true)) {
      Log.EVENTS.warn(
          "A "
              + real.getName()
              + " was subscribed as a "
              + known.getName()
              + ". "
              + (traceable
                  ? left.stream().map(Registrars::why).collect(Collectors.joining(" "))
                  : "Any @On methods of its own cannot be found. " + IF_SHRUNK));
    }
  }
}
