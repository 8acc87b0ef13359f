package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.TaskPool;

/**
 * The multinomial likelihood when every item has slopes of its own. A pass takes the rows in runs
 * that stay in the processor's cache while all items go over them. The runs' sums are added in
 * order, so the result does not depend on the number of threads.
 */
final class MultinomialItems implements JointLikelihood {
  /** Blocks in a run: few for dense columns, and enough to repay the tables of binary ones. */
  private static final int DENSE_RUN = 4;

  private static final int TABLE_RUN = 32;

  /** The most odds that a run keeps for the gradient. */
  private static final int MOST_ODDS = 1 << 20;

  /** The rows are cut into at most this many tasks, each of whole runs. */
  private static final int MOST_TASKS = 32;

  private final Design design;
  private final int items;
  private final Monitor monitor;
  private final TaskPool pool;
  private final int runLength;
  private final int runs;
  private final int tasks;
  private final Pass[] passes;

  /** For each task, its rows' sum of log totals. */
  private final double[] logTotals;

  /** For each task and item, the expected sums of the columns and last the expected cases. */
  private final double[][][] expected;

  MultinomialItems(Design design, Monitor monitor) {
    this.design = design;
    this.monitor = monitor;
    items = design.items();
    int longest = design.groups.length == 0 ? DENSE_RUN : TABLE_RUN;
    runLength = Math.max(1, Math.min(longest, MOST_ODDS / RowBlock.MOST_ROWS / items));
    runs = (design.shared.length + runLength - 1) / runLength;
    tasks = Math.min(runs, MOST_TASKS);
    pool = monitor.pool();
    passes = new Pass[pool.threads()];
    logTotals = new double[tasks];
    expected = new double[tasks][items][design.terms() + 1];
  }

  /** An estimate of the memory that this and {@link #curvature} need. */
  static long workBytes(Design design) {
    long rows = (long) design.shared.length * RowBlock.MOST_ROWS;
    long odds = Math.min(MOST_ODDS, design.items() * rows);
    return 16 * odds + 16 * rows + 8L * MOST_TASKS * design.items() * (design.terms() + 3);
  }

  @Override
  public boolean hasControls() {
    return true;
  }

  @Override
  public double value(double[] intercepts, double[][] slopes) {
    forEachRun((pass, run, task) -> logTotals[task] += pass.logTotals(run, intercepts, slopes));
    double sum = 0;
    for (int task = 0; task < tasks; task++) {
      sum -= logTotals[task];
      logTotals[task] = 0;
    }
    int terms = design.terms();
    for (int i = 0; i < items; i++) {
      double[] sums = design.eventSums[i];
      sum += design.events(i) * (intercepts[i] + design.typicalPredictor(slopes[i]));
      sum += Kernels.dot(sums, slopes[i], terms) + (sums.length > terms ? sums[terms] : 0);
    }
    return sum;
  }

  @Override
  public void gradient(
      double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
    forEachRun((pass, run, task) -> pass.addExpected(run, intercepts, slopes, expected[task]));
    int terms = design.terms();
    for (int i = 0; i < items; i++) {
      byIntercept[i] = design.events(i);
      System.arraycopy(design.eventSums[i], 0, bySlope[i], 0, terms);
      for (double[][] sums : expected) {
        byIntercept[i] -= sums[i][terms];
        Kernels.addScaled(-1, sums[i], bySlope[i], terms);
        Arrays.fill(sums[i], 0);
      }
      Kernels.addScaled(byIntercept[i], design.columns.base, bySlope[i], terms);
    }
  }

  @Override
  public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
    double[][] totals = design.sharedWeights();
    forEachRun(
        (pass, run, task) -> {
          pass.total(run, intercepts, slopes, false);
          for (int b = run * runLength; b < end(run); b++) {
            System.arraycopy(pass.totals[b - run * runLength], 0, totals[b], 0, totals[b].length);
          }
        });
    return MultinomialCurvature.at(design, intercepts, slopes, totals, monitor);
  }

  private int end(int run) {
    return Math.min(design.shared.length, (run + 1) * runLength);
  }

  private Pass pass(int thread) {
    if (passes[thread] == null) {
      passes[thread] = new Pass();
    }
    return passes[thread];
  }

  private void forEachRun(RunAction action) {
    pool.run(
        tasks,
        (thread, task) -> {
          for (int run = task * runs / tasks; run < (task + 1) * runs / tasks; run++) {
            monitor.check();
            action.apply(pass(thread), run, task);
          }
        });
  }

  private interface RunAction {
    void apply(Pass pass, int run, int task);
  }

  /** One thread's work space. */
  private final class Pass {
    private final Predictor predictor = new Predictor(design);
    private final int blocks = Math.min(runLength, design.shared.length);

    /** For each row of the run, 1 plus the odds of all items. */
    private final double[][] totals = new double[blocks][RowBlock.MOST_ROWS];

    private final double[][][] odds = new double[items][blocks][RowBlock.MOST_ROWS];
    private final double[] intercept = new double[1];
    private final double[] sums = new double[design.terms()];

    private void total(int run, double[] intercepts, double[][] slopes, boolean keepOdds) {
      int first = run * runLength;
      for (double[] block : totals) {
        Arrays.fill(block, 1);
      }
      for (int i = 0; i < items; i++) {
        intercept[0] = intercepts[i];
        predictor.set(intercept, slopes[i]);
        for (int b = first; b < end(run); b++) {
          RowBlock block = design.shared[b];
          predictor.load(block);
          if (predictor.bounded && !keepOdds) {
            Kernels.addScaled(predictor.scales[0], predictor.rows, totals[b - first], block.size);
          } else {
            predictor.means(0, block.size, odds[i][b - first]);
            Kernels.addScaled(1, odds[i][b - first], totals[b - first], block.size);
          }
        }
      }
    }

    private double logTotals(int run, double[] intercepts, double[][] slopes) {
      total(run, intercepts, slopes, false);
      double sum = 0;
      for (int b = run * runLength; b < end(run); b++) {
        sum += Likelihood.weightedLogs(design.shared[b], totals[b - run * runLength]);
      }
      return sum;
    }

    private void addExpected(int run, double[] intercepts, double[][] slopes, double[][] out) {
      total(run, intercepts, slopes, true);
      int first = run * runLength;
      for (int b = first; b < end(run); b++) {
        RowBlock block = design.shared[b];
        Kernels.divide(block.weights, totals[b - first], totals[b - first], block.size);
      }
      for (int i = 0; i < items; i++) {
        for (int b = first; b < end(run); b++) {
          RowBlock block = design.shared[b];
          double[] cases = odds[i][b - first];
          out[i][sums.length] += Kernels.dot(cases, totals[b - first], block.size);
          Kernels.multiply(cases, totals[b - first], cases, block.size);
          predictor.accumulate(block, cases);
        }
        predictor.drain(sums);
        Kernels.addScaled(1, sums, out[i], sums.length);
      }
    }
  }
}
