package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.Monitor;

/**
 * The passes over the rows of a {@link ConditionalFamily}, for one thread. The items of a cluster
 * share their relative risks if they share their rows.
 */
final class ConditionalPass implements ClusterLikelihood {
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

  /** The most items of a batch. Either all items share their rows, or none do. */
  static int mostAtOnce(ConditionalItem[] all) {
    return all.length > 1 && all[0].rows == all[1].rows ? Math.min(all.length, MOST_AT_ONCE) : 1;
  }

  static long workBytes(ConditionalItem[] all) {
    int arrays = Math.max(LEAST_ARRAYS, mostAtOnce(all) + 1);
    double cases = Arrays.stream(all).mapToDouble(ConditionalItem::cases).max().orElse(0);
    long riskSets = ((long) Math.min(cases, mostRows(all))) * (all[0].columns() + 4);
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

  /** Writes the log-likelihoods of a batch of items, each at slopes of its own. */
  void values(int from, int to, double[][] slopes, double[] out) {
    loadRisks(from, to, slopes);
    for (int i = from; i < to; i++) {
      out[i] = all[i].value(slopes[i], work[i - from]);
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
      Kernels.addScaled(-1, item.caseSums, bySlope, columns);
      if (!sharesRows(items, k + 1)) {
        item.rows.addRows(new double[][] {expected}, new double[][] {bySlope}, buffer, monitor);
      }
    }
    Arrays.setAll(bySlope, c -> -bySlope[c]);
  }

  /** Writes the gradients of a batch of items, each at slopes of its own. */
  void gradients(int from, int to, double[][] slopes, double[][] bySlope) {
    loadRisks(from, to, slopes);
    int spare = to - from;
    for (int i = from; i < to; i++) {
      double[] expected = zeros(spare, all[i].rows);
      all[i].addExpected(work[i - from], expected);
      work[spare] = work[i - from];
      work[i - from] = expected;
      Arrays.fill(bySlope[i], 0);
    }
    all[from].rows.addRows(work, Arrays.copyOfRange(bySlope, from, to), buffer, monitor);
    for (int i = from; i < to; i++) {
      for (int c = 0; c < columns; c++) {
        bySlope[i][c] = all[i].caseSums[c] - bySlope[i][c];
      }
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

  private void loadRisks(int from, int to, double[][] slopes) {
    for (int k = 0; k < to - from; k++) {
      work(k);
    }
    all[from].rows.relativeRisks(Arrays.copyOfRange(slopes, from, to), work, buffer, monitor);
  }
}
