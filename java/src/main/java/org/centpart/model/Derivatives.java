package org.centpart.model;

/**
 * The second and third derivatives of a log-likelihood at one point, negated. Arrays by item follow
 * the order in which the items came. A family without intercepts fills {@link #scatter} with its
 * whole curvature, may fill {@link #slopeSkew}, and leaves the rest at 0.
 */
public final class Derivatives {
  /** Each item's expected number of events. */
  public final double[] expected;

  /** The first derivative in each item's intercept, not negated. */
  public final double[] interceptScore;

  /** The second derivative in each item's intercept. */
  public final double[] information;

  /** The third derivative in each item's intercept. */
  public final double[] interceptSkew;

  /** Each item's mean covariates, with the rows weighted by their information. */
  public final double[][] centroids;

  /** The packed second derivative in the slopes, with each item centered at its centroid. */
  public final double[] scatter;

  /** The third derivative in each centered slope. */
  public final double[] slopeSkew;

  /** All zeros, for so many items and slopes. */
  public Derivatives(int items, int columns) {
    expected = new double[items];
    interceptScore = new double[items];
    information = new double[items];
    interceptSkew = new double[items];
    centroids = new double[items][columns];
    scatter = new double[Cholesky.size(columns)];
    slopeSkew = new double[columns];
  }

  /** The derivatives in the intercepts and the first so many slopes. */
  Derivatives firstColumns(int columns) {
    if (columns == slopeSkew.length) {
      return this;
    }
    Derivatives out = new Derivatives(expected.length, columns);
    for (int k = 0; k < expected.length; k++) {
      out.expected[k] = expected[k];
      out.interceptScore[k] = interceptScore[k];
      out.information[k] = information[k];
      out.interceptSkew[k] = interceptSkew[k];
      System.arraycopy(centroids[k], 0, out.centroids[k], 0, columns);
    }
    System.arraycopy(scatter, 0, out.scatter, 0, out.scatter.length);
    System.arraycopy(slopeSkew, 0, out.slopeSkew, 0, columns);
    return out;
  }
}
