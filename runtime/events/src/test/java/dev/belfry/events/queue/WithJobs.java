package dev.belfry.events.queue;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** Jobs, their log, and an executor that runs only when it is told to. */
abstract class WithJobs {
  final List<String> log = new CopyOnWriteArrayList<>();
  final Queue<Runnable> pending = new ConcurrentLinkedQueue<>();

  Job job(String name) {
    return new Job(name, log, () -> {});
  }

  void runExecutor() {
    for (Runnable next = pending.poll(); next != null; next = pending.poll()) {
      next.run();
    }
  }

  QueueGroup group(int capacity, QueueLimit.WhenFull whenFull) {
    return Job.group(capacity, whenFull, pending::add);
  }
}
