package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.Monitor;

/**
 * The second and third derivatives of a cluster's {@link Likelihood}, negated, for one thread. They
 * shape proposals only, so they need be neither fast nor accurate to the last digits.
 */
public final class Curvature {
  private final Design design;
  private final Columns columns;
  private final Predictor predictor;
  private final Monitor monitor;
  private final double[] means = new double[RowBlock.MOST_ROWS];
  private final double[] itemWeights = new double[RowBlock.MOST_ROWS];
  private final double[] second = new double[RowBlock.MOST_ROWS];
  private final double[] third = new double[RowBlock.MOST_ROWS];
  private final double[] work = new double[RowBlock.MOST_ROWS];

  /** The sums of the rows' third derivatives times a column's first, second and third power. */
  private double[][] powers = new double[0][];

  /** Makes the work space for a design. */
  public Curvature(Design design, Monitor monitor) {
    this(design, new Predictor(design), monitor);
  }

  Curvature(Design design, Predictor predictor, Monitor monitor) {
    this.design = design;
    this.monitor = monitor;
    columns = design.columns;
    this.predictor = predictor;
  }

  /** The derivatives, in the intercepts alone unless {@code withSlopes}. */
  public Derivatives at(
      int[] items,
      double[] intercepts,
      double[] slopes,
      double[][] sharedWeights,
      boolean withSlopes) {
    predictor.set(intercepts, slopes);
    Derivatives out = new Derivatives(items.length, withSlopes ? columns.count() : 0);
    powers = new double[3][out.slopeSkew.length];
    for (int b = 0; b < design.shared.length; b++) {
      add(design.shared[b], sharedWeights[b], 0, items.length, out);
    }
    for (int k = 0; k < items.length; k++) {
      for (RowBlock block : design.own[items[k]]) {
        add(block, block.weights, k, k + 1, out);
      }
    }
    center(out);
    for (int k = 0; k < items.length; k++) {
      out.interceptScore[k] = design.events(items[k]) - out.expected[k];
    }
    return out.firstColumns(withSlopes ? design.terms() : 0);
  }

  private void add(RowBlock block, double[] weights, int from, int to, Derivatives out) {
    monitor.check();
    predictor.load(block);
    int n = block.size;
    boolean withSlopes = out.slopeSkew.length > 0;
    double saturation = design.link == Link.LOG ? 0 : 1;
    Arrays.fill(second, 0, n, 0);
    Arrays.fill(third, 0, n, 0);
    for (int k = from; k < to; k++) {
      predictor.means(k, n, means);
      derivativeFactors(saturation, n);
      out.expected[k] += Kernels.dot(weights, means, n);
      out.information[k] += Kernels.dot(weights, itemWeights, n);
      Kernels.multiply(itemWeights, weights, itemWeights, n);
      out.interceptSkew[k] += Kernels.dot(itemWeights, work, n);
      if (withSlopes) {
        Kernels.addScaled(1, itemWeights, second, n);
        Kernels.multiply(work, itemWeights, work, n);
        Kernels.addScaled(1, work, third, n);
        addColumnSums(block, out.centroids[k]);
      }
    }
    if (withSlopes) {
      addDense(block, out);
      for (int j = 0; j < n && block.byRow.values.length > 0; j++) {
        addMostlyZero(block, j, out);
      }
    }
  }

  /** Writes each row's variance, and the ratio of its third cumulant to that. */
  private void derivativeFactors(double saturation, int n) {
    for (int j = 0; j < n; j++) {
      itemWeights[j] = means[j] * (1 - saturation * means[j]);
      work[j] = 1 - 2 * saturation * means[j];
    }
  }

  private void addColumnSums(RowBlock block, double[] sums) {
    Kernels.addDots(
        block.dense, block.dense.length, itemWeights, block.size, sums, 0, columns.dense);
    for (int j = 0; j < block.size && block.byRow.values.length > 0; j++) {
      block.byRow.addScaled(j, itemWeights[j], sums);
    }
  }

  private void addDense(RowBlock block, Derivatives out) {
    int n = block.size;
    for (int d = 0; d < block.dense.length; d++) {
      int c = columns.dense[d];
      double[] column = block.dense[d];
      Kernels.multiply(column, second, work, n);
      Kernels.addDots(block.dense, d + 1, work, n, out.scatter, Cholesky.size(c), columns.dense);
      Kernels.multiply(column, third, work, n);
      powers[0][c] += Kernels.dot(third, column, n);
      powers[1][c] += Kernels.dot(work, column, n);
      Kernels.multiply(work, column, work, n);
      powers[2][c] += Kernels.dot(work, column, n);
    }
  }

  private void addMostlyZero(RowBlock block, int j, Derivatives out) {
    int[] positions = block.byRow.positions;
    double[] values = block.byRow.values;
    double[] scatter = out.scatter;
    int start = block.byRow.starts[j];
    for (int e = start, end = block.byRow.starts[j + 1]; e < end; e++) {
      int c = positions[e];
      int row = Cholesky.size(c);
      double weighted = second[j] * values[e];
      for (int f = start; f <= e; f++) {
        scatter[row + positions[f]] += weighted * values[f];
      }
      for (int d = 0; d < block.dense.length; d++) {
        int other = columns.dense[d];
        scatter[other < c ? row + other : Cholesky.size(other) + c] += weighted * block.dense[d][j];
      }
      double power = third[j] * values[e];
      powers[0][c] += power;
      powers[1][c] += power * values[e];
      powers[2][c] += power * values[e] * values[e];
    }
  }

  /** Turns the sums about the columns' bases into moments about the centroids. */
  private void center(Derivatives out) {
    int width = out.slopeSkew.length;
    double[] pooled = new double[width];
    double information = Double.MIN_NORMAL;
    double skew = 0;
    for (int k = 0; k < out.centroids.length; k++) {
      double[] centroid = out.centroids[k];
      Kernels.addScaled(1, centroid, pooled, width);
      information += out.information[k];
      skew += out.interceptSkew[k];
      for (int c = 0; c < width; c++) {
        centroid[c] /= out.information[k] + Double.MIN_NORMAL;
      }
      Cholesky.addOuter(out.scatter, width, -out.information[k], centroid);
      Kernels.addScaled(1, columns.base, centroid, width);
    }
    for (int c = 0; c < width; c++) {
      double mean = pooled[c] / information;
      out.slopeSkew[c] =
          powers[2][c] - mean * (3 * powers[1][c] - mean * (3 * powers[0][c] - mean * skew));
    }
  }
}
