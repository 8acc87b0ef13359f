package org.centpart.runtime;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TaskPoolTest {
  private final TaskPool pool = new TaskPool(2, work -> new Thread(work).start());

  /** The first task is made long, so that the rest are shared. */
  private static void linger(int task) {
    long end = System.nanoTime() + 2_000_000;
    while (task == 0 && System.nanoTime() < end) {
      LockSupport.parkNanos(100_000);
    }
  }

  @Test
  void everyTaskRunsOnceAndBothThreadsTakePart() {
    int[] runs = new int[3];
    int[] threads = new int[3];
    CountDownLatch together = new CountDownLatch(2);
    pool.run(
        runs.length,
        (thread, task) -> {
          linger(task);
          runs[task]++;
          threads[task] = thread;
          if (task > 0) {
            together.countDown();
            while (together.getCount() > 0) {
              LockSupport.parkNanos(100_000);
            }
          }
        });
    assertArrayEquals(new int[] {1, 1, 1}, runs);
    assertTrue(threads[1] != threads[2]);
  }

  @Test
  void aFailureOnAnyThreadReachesTheCallerAsItIs() {
    assertThrows(
        CancellationException.class,
        () ->
            pool.run(
                8,
                (thread, task) -> {
                  linger(task);
                  if (task > 0) {
                    throw new CancellationException();
                  }
                }));
  }
}
