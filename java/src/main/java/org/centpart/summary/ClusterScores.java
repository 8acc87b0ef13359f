package org.centpart.summary;

import org.centpart.model.Cholesky;
import org.centpart.model.ClusterLikelihood;

/**
 * The score and the information of each member of a cluster, in a family without intercepts. They
 * are what Rao's test that the members have the same coefficients needs.
 *
 * @param scores for each term in turn, the gradient of each member's log-likelihood
 * @param variances the variance of each score, in the same order
 * @param information the members' total information, as a full matrix of terms by terms
 */
@SuppressWarnings("ArrayRecordComponent")
public record ClusterScores(double[] scores, double[] variances, double[] information) {
  /**
   * Evaluates each member at the cluster's slopes.
   *
   * @param terms how many of the slopes are clustered; the common ones follow them
   */
  public static ClusterScores of(
      ClusterLikelihood likelihood, int[] members, double[] slopes, int terms) {
    double[] scores = new double[members.length * terms];
    double[] variances = new double[scores.length];
    double[] information = new double[terms * terms];
    double[] intercept = new double[1];
    double[] gradient = new double[slopes.length];
    for (int member = 0; member < members.length; member++) {
      int[] item = {members[member]};
      likelihood.gradient(item, intercept, slopes, new double[1], gradient);
      double[] curvature = likelihood.curvature(item, intercept, slopes, true).scatter;
      for (int j = 0; j < terms; j++) {
        scores[j * members.length + member] = gradient[j];
        variances[j * members.length + member] = curvature[Cholesky.size(j) + j];
        for (int k = 0; k < terms; k++) {
          information[j * terms + k] += curvature[Cholesky.size(Math.max(j, k)) + Math.min(j, k)];
        }
      }
    }
    return new ClusterScores(scores, variances, information);
  }
}
