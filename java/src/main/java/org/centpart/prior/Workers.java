package org.centpart.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** Runs numbered tasks on a few threads, and returns only once all those threads have ended. */
final class Workers {
  private Workers() {}

  static void run(int tasks, int threads, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable loop =
        () -> {
          try {
            for (int k = next.getAndIncrement(); k < tasks; k = next.getAndIncrement()) {
              task.accept(k);
            }
          } catch (RuntimeException | Error e) {
            next.set(tasks);
            failure.compareAndSet(null, e);
          }
        };
    List<Thread> helpers = new ArrayList<>();
    for (int k = 1; k < Math.min(tasks, threads); k++) {
      Thread helper = new Thread(loop, "centpart-prior-" + k);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    loop.run();
    try {
      for (Thread helper : helpers) {
        helper.join();
      }
    } catch (InterruptedException e) {
      next.set(tasks);
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
