package dev.belfry.testing;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/**
 * An executor whose tasks wait until the test runs them, on its own thread.
 *
 * <pre>{@code
 * ManualExecutor executor = new ManualExecutor();
 * Bus bus = Bus.builder().asynchronous().executor(executor).build();
 * executor.runAll();   // now the listeners hear what has been emitted
 * }</pre>
 */
public final class ManualExecutor implements Executor {
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** Makes one with no tasks. */
  public ManualExecutor() {}

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  /**
   * Runs the tasks, and those that they add. What one throws is thrown, and the rest go on waiting.
   */
  public void runAll() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }
}
