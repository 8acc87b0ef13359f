package org.centpart.sampler.laplace.cluster;

import org.centpart.model.Cholesky;
import org.centpart.sampler.approximation.Expansion;

/**
 * A cluster's slopes under its reference's shared parameters, and its log posterior's gradient
 * there in the slopes and the common coefficients.
 */
@SuppressWarnings("ArrayRecordComponent")
public record ClusterGradient(Reference reference, double[] slopes, double[] force) {
  /** What the expansion says at its mode. */
  public static ClusterGradient atMode(Reference reference) {
    double[] mode = reference.fit.mode;
    Expansion expansion = reference.expansion;
    double[] force = new double[expansion.linear.length];
    for (int c = mode.length; c < force.length; c++) {
      force[c] =
          expansion.linear[c]
              - Cholesky.dot(expansion.curvature, Cholesky.size(c), mode, 0, mode.length);
    }
    return new ClusterGradient(reference, mode, force);
  }
}
