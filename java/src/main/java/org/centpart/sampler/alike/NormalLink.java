package org.centpart.sampler.alike;

import org.centpart.model.Cholesky;

/**
 * One edge of the hierarchy: a child that is normal about its parent, with a standard deviation for
 * each term, and has a Gaussian likelihood. It gives the likelihood that the parent is left with
 * once the child is integrated out, and the child's distribution given the parent.
 *
 * <p>The likelihood's variables are the child's terms and then some shared parameters, which pass
 * to the parent as they are. With W the standard deviations and H the curvature, all follows from
 * the factor of A = I + WHW, which stays well conditioned as W goes to 0. Immutable.
 */
final class NormalLink {
  /** The parent's likelihood. */
  final Quadratic marginal;

  private final int terms;
  private final double[] scales;

  /** Null if the child equals its parent. */
  private final double[] factor;

  /** Takes scales that are all positive or all 0, and a square matrix of work space. */
  NormalLink(Quadratic likelihood, double[] scales, double[][] work) {
    this.scales = scales;
    terms = scales.length;
    if (scales[0] == 0) {
      factor = null;
      marginal = likelihood;
      return;
    }
    factor = new double[Cholesky.size(terms)];
    for (int i = 0, at = 0; i < terms; i++) {
      for (int j = 0; j <= i; j++, at++) {
        factor[at] = scales[i] * scales[j] * likelihood.curvature[at];
      }
      factor[at - 1] += 1;
    }
    Cholesky.factor(factor, terms);
    marginal = likelihood.copy();
    invertFactor(work);
    shrinkCurvature(likelihood.curvature, work);
    shrinkShared(likelihood, work[0]);
  }

  /** Writes the columns of the factor's inverse. */
  private void invertFactor(double[][] columns) {
    for (int i = 0, row = 0; i < terms; i++, row += i) {
      double inverse = 1 / factor[row + i];
      for (int j = 0; j < i; j++) {
        columns[j][i] = -Cholesky.dot(factor, row + j, columns[j], j, i - j) * inverse;
      }
      columns[i][i] = inverse;
    }
  }

  /**
   * The marginal's curvature in the terms is (I - inverse(A)) over the scales. Where that
   * difference would cancel, its diagonal is taken as that of inverse(A) WHW.
   */
  private void shrinkCurvature(double[] curvature, double[][] columns) {
    double[] out = marginal.curvature;
    double[] products = columns[terms];
    for (int i = 0, row = 0; i < terms; i++, row += i) {
      products[i] = 0;
      for (int j = 0; j < i; j++) {
        double entry = Cholesky.dot(columns[i], i, columns[j], i, terms - i);
        double scale = scales[i] * scales[j];
        out[row + j] = -entry / scale;
        double product = entry * scale * curvature[row + j];
        products[i] += product;
        products[j] += product;
      }
    }
    for (int i = 0; i < terms; i++) {
      int at = Cholesky.size(i) + i;
      double entry = Cholesky.dot(columns[i], i, columns[i], i, terms - i);
      double variance = scales[i] * scales[i];
      out[at] =
          entry < 0.5 ? (1 - entry) / variance : entry * curvature[at] + products[i] / variance;
    }
  }

  /** The linear part, and the rows of the shared parameters. */
  private void shrinkShared(Quadratic likelihood, double[] solved) {
    solve(likelihood.linear, 0, solved, marginal.linear);
    for (int c = terms; c < likelihood.size; c++) {
      marginal.linear[c] -= Cholesky.dot(likelihood.curvature, Cholesky.size(c), solved, 0, terms);
    }
    for (int c = terms; c < likelihood.size; c++) {
      int row = Cholesky.size(c);
      solve(likelihood.curvature, row, solved, marginal.curvature);
      for (int d = terms; d <= c; d++) {
        marginal.curvature[row + d] -=
            Cholesky.dot(likelihood.curvature, Cholesky.size(d), solved, 0, terms);
      }
    }
  }

  /** For a run h of a vector, writes W inverse(A) W h, and that over W squared in h's place. */
  private void solve(double[] vector, int from, double[] solved, double[] shrunk) {
    for (int j = 0; j < terms; j++) {
      solved[j] = scales[j] * vector[from + j];
    }
    Cholesky.solveLower(factor, terms, solved);
    Cholesky.solveUpper(factor, terms, solved);
    for (int j = 0; j < terms; j++) {
      shrunk[from + j] = solved[j] / scales[j];
      solved[j] *= scales[j];
    }
  }

  /** The child whose whitened variables are z, given the parent and the shared parameters. */
  double[] color(double[] parent, double[] z, double[] work) {
    double[] child = parent.clone();
    if (factor != null) {
      System.arraycopy(z, 0, child, 0, terms);
      Cholesky.solveUpper(factor, terms, child);
      marginal.gradient(parent, work);
      for (int j = 0; j < terms; j++) {
        child[j] = parent[j] + scales[j] * (child[j] + scales[j] * work[j]);
      }
    }
    return child;
  }

  /** The inverse of {@link #color}. It is 0 for a child that equals its parent. */
  double[] whiten(double[] parent, double[] child, double[] work) {
    double[] z = new double[terms];
    if (factor != null) {
      marginal.gradient(parent, work);
      for (int i = 0, row = 0; i < terms; i++, row += i) {
        double departure = (child[i] - parent[i]) / scales[i] - scales[i] * work[i];
        for (int j = 0; j <= i; j++) {
          z[j] += factor[row + j] * departure;
        }
      }
    }
    return z;
  }

  /** Carries a gradient by the child back through {@link #color}, and returns that by z. */
  double[] pullBack(double[] byChild, double[] byParent, double[] work) {
    int size = marginal.size;
    double[] byZ = new double[terms];
    for (int j = 0; j < size; j++) {
      byParent[j] += byChild[j];
    }
    if (factor != null) {
      double[] scaled = new double[size];
      for (int j = 0; j < terms; j++) {
        byZ[j] = scales[j] * byChild[j];
        scaled[j] = scales[j] * byZ[j];
      }
      Cholesky.solveLower(factor, terms, byZ);
      Cholesky.multiply(marginal.curvature, size, scaled, work);
      for (int j = 0; j < size; j++) {
        byParent[j] -= work[j];
      }
    }
    return byZ;
  }
}
