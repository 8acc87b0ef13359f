package org.centpart.summary;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.centpart.runtime.Monitor;

/** Diagnoses many quantities, on several threads. The results do not depend on their number. */
public final class ConvergenceBatch implements Runnable {
  private final double[][] columns;
  private final int chains;
  private final double[] scores;
  private final Monitor monitor;
  private final Convergence.Result[] results;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private ConvergenceBatch(double[][] columns, int chains, double[] scores, Monitor monitor) {
    this.columns = columns;
    this.chains = chains;
    this.scores = scores;
    this.monitor = monitor;
    results = new Convergence.Result[columns.length];
  }

  /**
   * The diagnostics of each column. No thread outlives the call.
   *
   * @param columns the draws of each quantity, chain after chain
   * @param scores as {@link Convergence} takes them
   */
  public static Convergence.Result[] diagnose(
      double[][] columns, int chains, double[] scores, int cores, Monitor monitor) {
    ConvergenceBatch batch = new ConvergenceBatch(columns, chains, scores, monitor);
    Thread[] helpers = new Thread[Math.max(Math.min(cores, columns.length) - 1, 0)];
    for (int i = 0; i < helpers.length; i++) {
      helpers[i] = new Thread(batch, "centpart-diagnostics");
      helpers[i].setDaemon(true);
      helpers[i].start();
    }
    batch.run();
    for (Thread helper : helpers) {
      join(helper);
    }
    Throwable thrown = batch.failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
    return batch.results;
  }

  @Override
  public void run() {
    try {
      Convergence convergence = null;
      int column = next.getAndIncrement();
      while (column < columns.length && failure.get() == null) {
        monitor.check();
        if (convergence == null) {
          convergence = new Convergence(chains, columns[column].length / chains, scores);
        }
        results[column] = convergence.of(columns[column]);
        column = next.getAndIncrement();
      }
    } catch (RuntimeException | OutOfMemoryError thrown) {
      failure.compareAndSet(null, thrown);
    }
  }

  /** A helper ends within one column of a cancellation, so waiting for it is always short. */
  private static void join(Thread helper) {
    boolean interrupted = false;
    while (helper.isAlive()) {
      try {
        helper.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
