package org.centpart.summary;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.centpart.runtime.Monitor;

/** Diagnoses many quantities, on several threads. The results do not depend on their number. */
public final class ConvergenceBatch implements Runnable {
  private final double[][] columns;
  private final int[] rows;
  private final int draws;
  private final int chains;
  private final double[] scores;
  private final Monitor monitor;
  private final Convergence.Result[] results;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private ConvergenceBatch(
      double[][] columns, int[] rows, int draws, int chains, double[] scores, Monitor monitor) {
    this.columns = columns;
    this.rows = rows;
    this.draws = draws;
    this.chains = chains;
    this.scores = scores;
    this.monitor = monitor;
    results = new Convergence.Result[columns.length * Math.max(rows.length / draws, 1)];
  }

  /**
   * The diagnostics of each series in the first column, then of those in the next. No thread
   * outlives the call.
   *
   * @param rows for each series in turn, where its draws stand in a column, chain after chain; or
   *     empty if each column is one series
   * @param draws the length of a series
   * @param scores as {@link Convergence} takes them
   */
  public static Convergence.Result[] diagnose(
      double[][] columns,
      int[] rows,
      int draws,
      int chains,
      double[] scores,
      int cores,
      Monitor monitor) {
    ConvergenceBatch batch = new ConvergenceBatch(columns, rows, draws, chains, scores, monitor);
    Thread[] helpers = new Thread[Math.max(Math.min(cores, batch.results.length) - 1, 0)];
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
      Convergence convergence = new Convergence(chains, draws / chains, scores);
      double[] gathered = new double[rows.length == 0 ? 0 : draws];
      int series = next.getAndIncrement();
      while (series < results.length && failure.get() == null) {
        monitor.check();
        results[series] =
            convergence.of(rows.length == 0 ? columns[series] : gather(series, gathered));
        series = next.getAndIncrement();
      }
    } catch (RuntimeException | OutOfMemoryError thrown) {
      failure.compareAndSet(null, thrown);
    }
  }

  private double[] gather(int series, double[] into) {
    int perColumn = rows.length / draws;
    double[] column = columns[series / perColumn];
    int from = series % perColumn * draws;
    for (int draw = 0; draw < into.length; draw++) {
      into[draw] = column[rows[from + draw]];
    }
    return into;
  }

  /** A helper ends within one series of a cancellation, so waiting for it is always short. */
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
