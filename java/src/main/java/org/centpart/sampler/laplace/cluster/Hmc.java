package org.centpart.sampler.laplace.cluster;

import org.centpart.model.Kernels;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.SharedParameters;

/**
 * Split Hamiltonian Monte Carlo (Shahbaba, Lan, Johnson and Neal 2014) on a cluster's whitened
 * variables. The standard normal part is integrated exactly, as a rotation, and the weight's
 * gradient gives kicks. A quarter turn makes a nearly independent draw.
 */
public final class Hmc {
  /** Just past a quarter, so that the accepted steps' negative correlation offsets the rejected. */
  private static final double TURN = 0.55 * Math.PI;

  /**
   * Without its latent variables a posterior is wider than its reference, and turns more slowly.
   */
  private static final double MARGINAL_TURN = 0.63 * Math.PI;

  public final ClusterDensity density;

  /** The probability with which the last proposal was accepted. */
  public double acceptance;

  private final double[] momentum;
  private final double[] force;

  public Hmc(ClusterModel model, ClusterDensity density) {
    this.density = density;
    momentum = new double[model.slopes + model.items];
    force = new double[momentum.length];
  }

  /**
   * A step that is reversible for the standard normal density times exp(power weight).
   *
   * @param kicks the number of gradients; with none, the proposal is the reference's own
   */
  public Cluster step(Cluster from, SharedParameters shared, double power, int kicks, Rng rng) {
    Reference reference = from.reference();
    int n = reference.dimension;
    double[] z = from.z().clone();
    for (int j = 0; j < n; j++) {
      momentum[j] = rng.normal();
    }
    double before = energy(z);
    double angle =
        (density.integratesLatents() ? MARGINAL_TURN : TURN)
            * (0.9 + 0.2 * rng.uniform())
            / Math.max(1, kicks);
    double cos = Math.cos(angle / 2);
    double sin = Math.sin(angle / 2);
    for (int kick = 0; kick < Math.max(1, kicks); kick++) {
      rotate(z, cos, sin);
      if (kicks > 0) {
        density.gradient(reference, z, shared, force);
        Kernels.addScaled(power * angle, force, momentum, n);
      }
      rotate(z, cos, sin);
    }
    Cluster to = density.evaluate(reference, z, shared);
    double logRatio = power * (to.weight() - from.weight()) + before - energy(z);
    acceptance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
    return rng.uniform() < acceptance ? to : from;
  }

  private double energy(double[] z) {
    return (Kernels.dot(z, z, z.length) + Kernels.dot(momentum, momentum, z.length)) / 2;
  }

  private void rotate(double[] z, double cos, double sin) {
    for (int j = 0; j < z.length; j++) {
      double position = z[j];
      z[j] = cos * position + sin * momentum[j];
      momentum[j] = cos * momentum[j] - sin * position;
    }
  }
}
