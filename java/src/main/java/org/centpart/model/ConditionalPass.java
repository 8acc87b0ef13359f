package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.Monitor;

/**
 * The passes over the rows of a {@link ConditionalFamily}, for one thread. Items that share their
 * rows and their slopes share their relative risks. Items that share only their rows are taken
 * several at a time, so that a block of rows is read from memory once for all of them.
 */
final class ConditionalPass implements ClusterLikelihood, JointLikelihood {
  private static final int MOST_AT_ONCE = 8;

  /** The relative risks and their derivatives take two arrays, and the information one more. */
  private static final int LEAST_ARRAYS = 3;

  private final ConditionalItem[] all;
  private final Monitor monitor;
  private final int columns;
  private final double[] buffer = new double[StratifiedRows.BLOCK];

  /** Arrays with a number for each row, made when they are first needed. */
  private final double[][] work = new double[MOST_AT_ONCE + 1][];

  ConditionalPass(ConditionalItem[] all, Monitor monitor) {
    this.all = all;
    this.monitor = monitor;
    columns = all[0].columns();
  }

  static long workBytes(ConditionalItem[] all) {
    boolean shared = all.length > 1 && all[0].rows == all[1].rows;
    int arrays = Math.max(LEAST_ARRAYS, shared ? Math.min(all.length, MOST_AT_ONCE) + 1 : 0);
    double cases = Arrays.stream(all).mapToDouble(ConditionalItem::cases).max().orElse(0);
    long riskSets = (long) Math.min(cases, mostRows(all)) * (all[0].columns() + 4);
    return Double.BYTES * ((arrays + 1L) * mostRows(all) + riskSets + StratifiedRows.BLOCK);
  }

  private static int mostRows(ConditionalItem[] all) {
    return Arrays.stream(all).mapToInt(item -> item.rows.size()).max().orElse(0);
  }

  private double[] work(int index) {
    if (work[index] == null) {
      work[index] = new double[mostRows(all)];
    }
    return work[index];
  }

  private double[] zeros(int index, StratifiedRows rows) {
    Arrays.fill(work(index), 0, rows.size(), 0);
    return work[index];
  }

  @Override
  public double value(int[] items, double[] intercepts, double[] slopes) {
    double sum = 0;
    for (int k = 0; k < items.length; k++) {
      sum += all[items[k]].value(slopes, risks(items, k, slopes));
    }
    return sum;
  }

  @Override
  public double value(double[] intercepts, double[][] slopes) {
    double[] values = new double[all.length];
    values(0, all.length, slopes, values);
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Writes the log-likelihoods of a range of items. None depends on where the range ends. */
  void values(int from, int to, double[][] slopes, double[] out) {
    for (int first = from; first < to; ) {
      int count = loadRisks(first, to, slopes);
      for (int k = 0; k < count; k++) {
        out[first + k] = all[first + k].value(slopes[first + k], work[k]);
      }
      first += count;
    }
  }

  @Override
  public void gradient(
      int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope) {
    Arrays.fill(byIntercept, 0);
    Arrays.fill(bySlope, 0);
    for (int k = 0; k < items.length; k++) {
      ConditionalItem item = all[items[k]];
      double[] expected = sharesRows(items, k) ? work[1] : zeros(1, item.rows);
      item.addExpected(risks(items, k, slopes), expected);
      Kernels.addScaled(1, item.caseSums, bySlope, columns);
      if (!sharesRows(items, k + 1)) {
        item.rows.subtractRows(
            new double[][] {expected}, new double[][] {bySlope}, buffer, monitor);
      }
    }
  }

  @Override
  public void gradient(
      double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
    Arrays.fill(byIntercept, 0);
    gradients(0, all.length, slopes, bySlope);
  }

  /** Writes the gradients of a range of items. None depends on where the range ends. */
  void gradients(int from, int to, double[][] slopes, double[][] bySlope) {
    for (int first = from; first < to; ) {
      StratifiedRows rows = all[first].rows;
      int count = loadRisks(first, to, slopes);
      for (int k = 0; k < count; k++) {
        double[] expected = zeros(count, rows);
        all[first + k].addExpected(work[k], expected);
        work[count] = work[k];
        work[k] = expected;
        System.arraycopy(all[first + k].caseSums, 0, bySlope[first + k], 0, columns);
      }
      rows.subtractRows(work, Arrays.copyOfRange(bySlope, first, first + count), buffer, monitor);
      first += count;
    }
  }

  @Override
  public Derivatives curvature(
      int[] items, double[] intercepts, double[] slopes, boolean withSlopes) {
    Derivatives out = new Derivatives(items.length, withSlopes ? columns : 0);
    for (int k = 0; k < items.length && withSlopes; k++) {
      ConditionalItem item = all[items[k]];
      double[] weights = sharesRows(items, k) ? work[1] : zeros(1, item.rows);
      item.addInformation(risks(items, k, slopes), weights, out.scatter, work(2));
      if (!sharesRows(items, k + 1)) {
        item.rows.addCrossProducts(weights, out.scatter, buffer, monitor);
      }
    }
    return out;
  }

  @Override
  public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
    Derivatives[] each = new Derivatives[all.length];
    Arrays.setAll(each, i -> curvature(new int[] {i}, intercepts, slopes[i], true));
    return each;
  }

  /** Whether there is a k-th item, with the rows of the one before it. */
  private boolean sharesRows(int[] items, int k) {
    return k > 0 && k < items.length && all[items[k]].rows == all[items[k - 1]].rows;
  }

  /** The relative risks of the k-th item of a cluster, whose items are taken in order. */
  private double[] risks(int[] items, int k, double[] slopes) {
    monitor.check();
    double[] risks = work(0);
    if (!sharesRows(items, k)) {
      all[items[k]].rows.relativeRisks(new double[][] {slopes}, work, buffer, monitor);
    }
    return risks;
  }

  /** Writes the relative risks of the next items that share their rows, and counts those items. */
  private int loadRisks(int first, int to, double[][] slopes) {
    StratifiedRows rows = all[first].rows;
    int count = 0;
    while (count < MOST_AT_ONCE && first + count < to && all[first + count].rows == rows) {
      work(count++);
    }
    rows.relativeRisks(Arrays.copyOfRange(slopes, first, first + count), work, buffer, monitor);
    return count;
  }
}
