package org.centpart.bridge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.centpart.runtime.Heap;
import org.centpart.runtime.InputException;
import org.centpart.runtime.LimitException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class JobTest {
  private static int next(Job job) throws InterruptedException {
    int state = job.poll(0);
    while (state == Job.RUNNING) {
      state = job.poll(50);
    }
    return state;
  }

  private static Job failed(Runnable work) throws InterruptedException {
    Job job =
        new Job(
            (in, context) -> {
              work.run();
              return in;
            });
    job.start();
    assertEquals(Job.FAILED, next(job));
    job.close();
    return job;
  }

  @Test
  void runsANamedOperationOnce() throws InterruptedException {
    try (Job job = new Job("jvm.echo")) {
      job.arguments().putInts("n", 7);
      job.start();
      assertEquals(Job.DONE, next(job));
      assertEquals(7, job.output().integer("n"));
      assertThrows(IllegalStateException.class, job::start);
    }
  }

  @Test
  void anUnknownOperationFails() throws InterruptedException {
    for (String name : new String[] {"", "none", "none.echo", "jvm.none"}) {
      try (Job job = new Job(name)) {
        job.start();
        assertEquals(Job.FAILED, next(job));
        assertTrue(job.failureMessage().contains("No operation named " + name));
      }
    }
  }

  @Test
  void batchesComeInOrderBeforeTheResult() throws InterruptedException {
    Operation count =
        (in, context) -> {
          for (int i = 0; i < 100; i++) {
            context.emit(new Values().putInts("i", i));
          }
          context.progress(1);
          return new Values();
        };
    try (Job job = new Job(count)) {
      job.start();
      for (int i = 0; i < 100; i++) {
        assertEquals(Job.BATCH, next(job));
        assertEquals(i, job.output().integer("i"));
      }
      assertEquals(Job.DONE, next(job));
      assertEquals(1, job.progress());
    }
  }

  @Test
  void theWorkWaitsForASlowHostAndEndsOnClose() throws InterruptedException {
    BlockingQueue<Thread> started = new ArrayBlockingQueue<>(1);
    AtomicInteger emitted = new AtomicInteger();
    Operation flood =
        (in, context) -> {
          started.add(Thread.currentThread());
          while (emitted.incrementAndGet() < 1000) {
            context.emit(new Values());
          }
          return in;
        };
    Thread worker;
    try (Job job = new Job(flood)) {
      job.start();
      worker = started.take();
      while (worker.isAlive() && worker.getState() != Thread.State.WAITING) {
        Thread.sleep(1);
      }
    }
    assertFalse(worker.isAlive());
    assertTrue(emitted.get() < 20);
  }

  @Test
  void closeStopsTheWorkAndDropsItsData() throws InterruptedException {
    BlockingQueue<Thread> started = new ArrayBlockingQueue<>(1);
    Job job =
        new Job(
            (in, context) -> {
              started.add(Thread.currentThread());
              while (true) {
                context.check();
              }
            });
    job.arguments().putDoubles("x", 1, 2);
    job.start();
    Thread worker = started.take();
    job.close();
    assertFalse(worker.isAlive());
    assertEquals(0, job.arguments().names().length);
  }

  @Test
  void badInputKeepsItsMessageThroughWrappers() throws InterruptedException {
    Job job =
        failed(
            () -> {
              throw new CompletionException(new InputException("Too few rows."));
            });
    assertEquals("input", job.failureKind());
    assertEquals("Too few rows.", job.failureMessage());
  }

  @Test
  void aRefusalForSizeHasAKindOfItsOwn() throws InterruptedException {
    Job job =
        failed(
            () -> {
              throw new LimitException("Too many items.");
            });
    assertEquals("limit", job.failureKind());
    assertEquals("Too many items.", job.failureMessage());
  }

  @Test
  void aShortageTellsTheHeapThatWouldDo() throws InterruptedException {
    double wanted = 2.0 * Runtime.getRuntime().maxMemory();
    Job job = failed(() -> Heap.require(wanted, "The table"));
    assertEquals("memory", job.failureKind());
    assertTrue(job.failureMessage().matches("The table needs about \\d+ MB of Java memory\\."));
    assertTrue(job.failureHeap() > wanted);
  }

  @Test
  void runningOutOfMemoryIsToldApartFromABug() throws InterruptedException {
    Job full =
        failed(
            () -> {
              throw new OutOfMemoryError();
            });
    assertEquals("memory", full.failureKind());
    assertEquals(0, full.failureHeap());
    Job bug = failed(() -> new Values().ints("absent"));
    assertEquals("internal", bug.failureKind());
    assertTrue(bug.failureMessage().matches(".*named absent \\(Values.java:\\d+\\)"));
  }
}
