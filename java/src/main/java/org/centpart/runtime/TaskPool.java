package org.centpart.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The threads over which one chain may spread a pass through the data. Which thread takes which
 * task is left to chance, so a task must write its result to a place of its own.
 */
public final class TaskPool {
  /** Runs every task on the caller's thread. */
  public static final TaskPool SERIAL = new TaskPool(1, Runnable::run);

  /** Tasks that take less than this in all are not worth waking a thread for. */
  private static final long LEAST_NANOS = 500_000;

  private final int threads;
  private final Executor helpers;

  /** One piece of a pass. */
  public interface Task {
    /** Runs a task on a thread, whose number picks the work space. Both count from 0. */
    void run(int thread, int task);
  }

  /** The caller is one of the threads, and the executor supplies the others. */
  public TaskPool(int threads, Executor helpers) {
    this.threads = threads;
    this.helpers = helpers;
  }

  /** The number of threads, the caller's included. */
  public int threads() {
    return threads;
  }

  /** Runs the tasks, and returns when all have ended. A task's failure is thrown here. */
  public void run(int tasks, Task task) {
    if (threads == 1) {
      for (int k = 0; k < tasks; k++) {
        task.run(0, k);
      }
    } else if (tasks > 0) {
      // The first task tells whether the rest are long enough to share.
      long began = System.nanoTime();
      task.run(0, 0);
      share((System.nanoTime() - began) * (tasks - 1) < LEAST_NANOS ? 1 : threads, tasks, task);
    }
  }

  private void share(int among, int tasks, Task task) {
    AtomicInteger next = new AtomicInteger(1);
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int t = 1; t < Math.min(among, tasks - 1); t++) {
      int thread = t;
      others.add(CompletableFuture.runAsync(() -> take(thread, next, tasks, task), helpers));
    }
    try {
      take(0, next, tasks, task);
    } finally {
      others.forEach(TaskPool::await);
    }
  }

  private static void take(int thread, AtomicInteger next, int tasks, Task task) {
    for (int k = next.getAndIncrement(); k < tasks; k = next.getAndIncrement()) {
      task.run(thread, k);
    }
  }

  private static void await(CompletableFuture<Void> other) {
    try {
      other.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
