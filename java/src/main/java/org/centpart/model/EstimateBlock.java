package org.centpart.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Estimates whose sampling errors are jointly normal, with a known covariance, and independent of
 * those of every other block. Each estimates one coefficient of one item. Immutable.
 */
public final class EstimateBlock {
  private final int[] items;
  private final int[] columns;
  private final double[] estimates;
  private final double[] covariance;
  private final double[] factor;
  private final double[][] loadings;

  /**
   * Takes the arrays without copying them.
   *
   * @param items each estimate's item
   * @param columns each estimate's term
   * @param estimates the estimates
   * @param covariance their positive definite covariance, packed as {@link Cholesky} describes
   */
  public EstimateBlock(int[] items, int[] columns, double[] estimates, double[] covariance) {
    this(items, columns, estimates, covariance, new double[estimates.length][0]);
  }

  /**
   * As above, for estimates whose errors also hold latent variables. Those are the last of every
   * item's coefficients, and the covariance is the one given them.
   *
   * @param loadings for each estimate, the multiple of each latent variable that its error holds
   */
  public EstimateBlock(
      int[] items, int[] columns, double[] estimates, double[] covariance, double[][] loadings) {
    this.loadings = loadings;
    this.items = items;
    this.columns = columns;
    this.estimates = estimates;
    this.covariance = covariance;
    factor = covariance.clone();
    Cholesky.factor(factor, size());
  }

  int size() {
    return estimates.length;
  }

  int firstItem() {
    return items[0];
  }

  /** Each item's estimates, with their own part of the covariance. */
  List<EstimateBlock> byItem() {
    Map<Integer, List<Integer>> rows = new TreeMap<>();
    for (int row = 0; row < size(); row++) {
      rows.computeIfAbsent(items[row], item -> new ArrayList<>()).add(row);
    }
    return rows.size() == 1 ? List.of(this) : rows.values().stream().map(this::select).toList();
  }

  /** The log-density, up to a constant. {@code slopes} has a row for each item. */
  double value(double[][] slopes, double[] work) {
    whiten(slopes, work);
    return -0.5 * Kernels.dot(work, work, size());
  }

  /** Adds the gradient to {@code bySlope}, which has a row for each item. */
  void addGradient(double[][] slopes, double[][] bySlope, double[] work) {
    whiten(slopes, work);
    Cholesky.solveUpper(factor, size(), work);
    for (int row = 0; row < size(); row++) {
      double[] gradient = bySlope[items[row]];
      gradient[columns[row]] += work[row];
      int first = gradient.length - loadings[row].length;
      for (int k = 0; k < loadings[row].length; k++) {
        gradient[first + k] += work[row] * loadings[row][k];
      }
    }
  }

  /** Adds the inverse covariance of one item's block to a packed matrix over the terms. */
  void addPrecision(double[] matrix) {
    double[] column = new double[size()];
    for (int row = 0; row < size(); row++) {
      Arrays.fill(column, 0);
      column[row] = 1;
      Cholesky.solveLower(factor, size(), column);
      Cholesky.solveUpper(factor, size(), column);
      for (int other = 0; other < size(); other++) {
        if (columns[other] <= columns[row]) {
          matrix[Cholesky.size(columns[row]) + columns[other]] += column[other];
        }
      }
    }
  }

  /** The sum of the estimates' inverse variances. */
  double totalWeight() {
    double sum = 0;
    for (int row = 0; row < size(); row++) {
      sum += 1 / covariance[Cholesky.size(row) + row];
    }
    return sum;
  }

  private void whiten(double[][] slopes, double[] work) {
    for (int row = 0; row < size(); row++) {
      double[] own = slopes[items[row]];
      int latent = loadings[row].length;
      double error = Cholesky.dot(loadings[row], 0, own, own.length - latent, latent);
      work[row] = estimates[row] - own[columns[row]] - error;
    }
    Cholesky.solveLower(factor, size(), work);
  }

  private EstimateBlock select(List<Integer> rows) {
    double[] part = new double[Cholesky.size(rows.size())];
    for (int i = 0, next = 0; i < rows.size(); i++) {
      for (int j = 0; j <= i; j++) {
        part[next++] = covariance[Cholesky.size(rows.get(i)) + rows.get(j)];
      }
    }
    return new EstimateBlock(
        rows.stream().mapToInt(row -> items[row]).toArray(),
        rows.stream().mapToInt(row -> columns[row]).toArray(),
        rows.stream().mapToDouble(row -> estimates[row]).toArray(),
        part,
        rows.stream().map(row -> loadings[row]).toArray(double[][]::new));
  }
}
