package org.centpart.model;

/**
 * Converts between one item's {@link Derivatives}, which are centered at its centroid, and its
 * packed curvature in the intercept and then the slopes.
 */
public final class Uncentered {
  private Uncentered() {}

  /** The curvature in the intercept and then the slopes. */
  public static double[] curvature(Derivatives at) {
    int columns = at.centroids[0].length;
    double[] curvature = new double[Cholesky.size(columns + 1)];
    double[] direction = new double[columns + 1];
    direction[0] = 1;
    for (int j = 0; j < columns; j++) {
      direction[j + 1] = at.centroids[0][j];
      System.arraycopy(at.scatter, Cholesky.size(j), curvature, Cholesky.size(j + 1) + 1, j + 1);
    }
    Cholesky.addOuter(curvature, columns + 1, at.information[0], direction);
    return curvature;
  }

  /** The inverse of {@link #curvature}, with no third derivatives. */
  static Derivatives derivatives(double[] curvature, int columns) {
    Derivatives at = new Derivatives(1, columns);
    at.information[0] = curvature[0];
    for (int j = 0; j < columns; j++) {
      at.centroids[0][j] = curvature[Cholesky.size(j + 1)] / (curvature[0] + Double.MIN_NORMAL);
      System.arraycopy(curvature, Cholesky.size(j + 1) + 1, at.scatter, Cholesky.size(j), j + 1);
    }
    Cholesky.addOuter(at.scatter, columns, -curvature[0], at.centroids[0]);
    return at;
  }
}
