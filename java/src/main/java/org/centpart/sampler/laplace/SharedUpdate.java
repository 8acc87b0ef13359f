package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.centpart.model.Kernels;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.ClusterGradient;
import org.centpart.sampler.laplace.cluster.Reference;

/**
 * Updates the common coefficients and the hierarchical prior's mean and scale. The clusters'
 * whitened variables are held, so their parameters follow. That is close to drawing from the
 * marginal posterior, and the funnel of a small scale does not slow it.
 */
final class SharedUpdate {
  /** Up to this many slopes a second move of the scale costs little. */
  private static final int FEW_SLOPES = 32;

  private final ClusterModel model;
  private final ChainState chain;
  private final Rng rng;
  private double angle = Math.PI / 2;
  private double stride = 0.3;
  private SharedFit fit;

  SharedUpdate(ClusterModel model, ChainState chain, Rng rng) {
    this.model = model;
    this.chain = chain;
    this.rng = rng;
  }

  /** Whether the model has any such parameter. */
  boolean needed() {
    return model.width > model.slopes || model.priors.hierarchical();
  }

  /** The fit from the references' expansions alone. */
  SharedFit fit(List<Reference> references, Latents latents) {
    List<ClusterGradient> gradients = new ArrayList<>();
    for (Reference reference : references) {
      gradients.add(ClusterGradient.atMode(reference));
    }
    return new SharedFit(model, gradients, latents);
  }

  /**
   * The fit that makes the proposals. Drawn latent variables move its mode by more than a proposal
   * can ignore, so it then takes the true gradient, at a point that the shared parameters do not
   * affect.
   */
  private SharedFit proposer(List<Reference> references) {
    Latents latents = chain.shared.latents();
    if (model.family.independentItems()) {
      return fit(references, latents);
    }
    List<ClusterGradient> gradients = new ArrayList<>();
    for (Reference reference : references) {
      SharedParameters base = model.withLatents(reference.shared, latents);
      gradients.add(
          chain.density.gradientByCoefficient(
              reference, chain.clusterOf(reference.heaviest).z(), base));
    }
    return new SharedFit(model, gradients, latents);
  }

  /** The log prior density of the shared parameters, up to a constant. */
  double logPrior(SharedParameters shared) {
    double sum = model.commonPrior(shared.latents()).logDensity(shared.common());
    if (model.priors.hierarchical()) {
      double scaled = shared.scale() / model.priors.hierarchicalScale();
      sum += model.meanPrior(shared.latents()).logDensity(shared.mean()) - scaled * scaled / 2;
    }
    return sum;
  }

  void update(boolean tuning) {
    fit = proposer(references(chain.shared.scale()));
    for (int move = 0; move < 2; move++) {
      double acceptance = moveLocation();
      if (tuning) {
        angle = Math.max(0.01, Math.min(Math.PI / 2, angle * Math.exp(0.1 * (acceptance - 0.4))));
      }
    }
    int scaleMoves = model.slopes <= FEW_SLOPES ? 2 : 1;
    for (int move = 0; move < scaleMoves && model.priors.hierarchical(); move++) {
      double acceptance = moveScale();
      if (tuning) {
        stride = Math.min(2, stride * Math.exp(0.1 * (acceptance - 0.4)));
      }
    }
  }

  /** A preconditioned Crank-Nicolson step (Cotter, Roberts, Stuart and White 2013). */
  private double moveLocation() {
    double[] from = fit.whiten(chain.shared);
    double[] to = new double[from.length];
    for (int j = 0; j < to.length; j++) {
      to[j] = Math.cos(angle) * from[j] + Math.sin(angle) * rng.normal();
    }
    double correction = (Kernels.dot(to, to, to.length) - Kernels.dot(from, from, to.length)) / 2;
    return decide(references(chain.shared.scale()), fit, to, correction);
  }

  /** A random walk on the log of the scale, with the other whitened variables held. */
  private double moveScale() {
    // Steps of nearly one length waste few proposals on going nowhere.
    double step = stride * ((rng.uniform() < 0.5 ? -1 : 1) + 0.3 * rng.normal());
    List<Reference> references = references(chain.shared.scale() * Math.exp(step));
    SharedFit other = proposer(references);
    double correction = step + fit.logDeterminant - other.logDeterminant;
    return decide(references, other, fit.whiten(chain.shared), correction);
  }

  private List<Reference> references(double scale) {
    List<Reference> references = new ArrayList<>();
    for (Cluster cluster : chain.clusters()) {
      references.add(cluster.reference().withScale(model, scale));
    }
    return references;
  }

  /**
   * Accepts or rejects the shared parameters of some whitened variables, and returns the
   * probability.
   */
  private double decide(List<Reference> references, SharedFit map, double[] w, double correction) {
    SharedParameters proposal = map.color(w);
    double logRatio = correction + logPrior(proposal) - logPrior(chain.shared);
    List<Cluster> moved = new ArrayList<>();
    for (Reference reference : references) {
      Cluster old = chain.clusterOf(reference.heaviest);
      Cluster cluster = chain.density.evaluate(reference, old.z(), proposal);
      logRatio += cluster.weight() - old.weight();
      moved.add(cluster);
    }
    double acceptance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
    if (rng.uniform() < acceptance) {
      chain.shared = proposal;
      fit = map;
      for (Cluster cluster : moved) {
        chain.put(cluster);
      }
    }
    return acceptance;
  }

  void save(DataOutput out) throws IOException {
    out.writeDouble(angle);
    out.writeDouble(stride);
  }

  void restore(DataInput in) throws IOException {
    angle = in.readDouble();
    stride = in.readDouble();
  }
}
