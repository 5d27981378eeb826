package dev.belfry.support;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Makes threads that do not keep the JVM alive. */
public final class Daemons {
  private Daemons() {}

  /** Returns a factory of threads that do not keep the code which happened to cause them alive. */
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

  /**
   * Returns a factory of threads that take over their creator's context class loader. That suits
   * the threads of something that the application builds and closes, and whose listeners they run.
   */
  public static ThreadFactory inheriting(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
