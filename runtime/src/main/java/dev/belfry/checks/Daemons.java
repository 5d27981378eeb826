package dev.belfry.checks;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Makes threads that keep neither the JVM alive nor the code that happened to cause them. */
public final class Daemons {
  private Daemons() {}

  /** Returns a factory of such threads, all with one name. */
  public static ThreadFactory named(String name) {
    return named(name, null);
  }

  /** Like {@link #named(String)}, in a group other than that of each thread's creator. */
  @SuppressWarnings("removal") // Used only on the versions that need it.
  public static ThreadFactory named(String name, @Nullable ThreadGroup group) {
    return work -> {
      PrivilegedAction<Thread> make = () -> new Thread(group, work, name, 0, false);
      // Before Java 24 a thread holds the class loader of all the code on its creator's stack.
      Thread thread =
          Runtime.version().feature() < 24 ? AccessController.doPrivileged(make) : make.run();
      thread.setDaemon(true);
      thread.setContextClassLoader(Daemons.class.getClassLoader());
      return thread;
    };
  }
}
