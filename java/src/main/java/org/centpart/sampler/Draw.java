package org.centpart.sampler;

/**
 * One posterior draw. An array that the model has no use for is empty.
 *
 * @param labels each item's cluster, from 0, in order of first appearance
 * @param coefficients each cluster's coefficients
 * @param intercepts each item's intercept
 * @param sigmas each Gaussian cluster's residual standard deviation
 * @param common the coefficients of the common terms
 * @param hyperparameters in a hierarchical model, the coefficients' mean and then their scale
 * @param psi the penalty
 * @param distance the partition's distance from the center
 * @param logPosterior the log posterior density, up to a constant
 * @param alike what the alike model adds; its arrays are empty in any other
 */
@SuppressWarnings("ArrayRecordComponent")
public record Draw(
    int[] labels,
    double[][] coefficients,
    double[] intercepts,
    double[] sigmas,
    double[] common,
    double[] hyperparameters,
    double psi,
    double distance,
    double logPosterior,
    Alike alike) {

  /**
   * The parameters of the alike model, in which a cluster's coefficients are its items' mean.
   *
   * @param itemCoefficients each item's own coefficients, item after item
   * @param mean the overall mean of each term
   * @param within each term's standard deviation of items about their cluster
   * @param between each term's standard deviation of clusters about the overall mean
   */
  public record Alike(double[] itemCoefficients, double[] mean, double[] within, double[] between) {
    private static final Alike NONE =
        new Alike(new double[0], new double[0], new double[0], new double[0]);
  }

  /** A draw of a model in which a cluster's items are identical. */
  public Draw(
      int[] labels,
      double[][] coefficients,
      double[] intercepts,
      double[] sigmas,
      double[] common,
      double[] hyperparameters,
      double psi,
      double distance,
      double logPosterior) {
    this(
        labels,
        coefficients,
        intercepts,
        sigmas,
        common,
        hyperparameters,
        psi,
        distance,
        logPosterior,
        Alike.NONE);
  }
}
