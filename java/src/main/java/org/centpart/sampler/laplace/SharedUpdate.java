package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.centpart.model.Kernels;
import org.centpart.runtime.Rng;

/**
 * Updates the common coefficients and the hierarchical prior's mean and scale. The clusters'
 * whitened variables are held, so their parameters follow. That is close to drawing from the
 * marginal posterior, and the funnel of a small scale does not slow it.
 */
final class SharedUpdate {
  /** Up to this many slopes a second move of the scale costs little. */
  private static final int FEW_SLOPES = 32;

  private final Problem problem;
  private final ChainState chain;
  private final Rng rng;
  private final Normal meanPrior;
  private double angle = Math.PI / 2;
  private double stride = 0.3;
  private SharedFit fit;

  SharedUpdate(Problem problem, ChainState chain, Rng rng) {
    this.problem = problem;
    this.chain = chain;
    this.rng = rng;
    meanPrior = Normal.of(problem.spec.coefficients());
  }

  /** Whether the model has any such parameter. */
  boolean needed() {
    return problem.width > problem.slopes || problem.spec.hierarchical();
  }

  /** The fit from the references' expansions alone. */
  SharedFit fit(List<Reference> references) {
    List<SharedFit.Pull> pulls = new ArrayList<>();
    for (Reference reference : references) {
      pulls.add(SharedFit.Pull.atMode(reference));
    }
    return new SharedFit(problem, meanPrior, pulls);
  }

  /**
   * The fit that makes the proposals. Drawn exposures move its mode by more than a proposal can
   * ignore, so it then takes the true gradient, at a point that the shared parameters do not
   * affect.
   */
  private SharedFit proposer(List<Reference> references) {
    if (!problem.multinomial) {
      return fit(references);
    }
    List<SharedFit.Pull> pulls = new ArrayList<>();
    for (Reference reference : references) {
      Conditions base = reference.conditions.withWeights(chain.conditions.weights());
      pulls.add(chain.density.pull(reference, chain.clusterOf(reference.lead).z(), base));
    }
    return new SharedFit(problem, meanPrior, pulls);
  }

  /** The log prior density of the shared parameters, up to a constant. */
  double logPrior(Conditions conditions) {
    double sum = problem.commonPrior.logDensity(conditions.common());
    if (problem.spec.hierarchical()) {
      double scaled = conditions.scale() / problem.spec.hierarchicalScale();
      sum += meanPrior.logDensity(conditions.mean()) - scaled * scaled / 2;
    }
    return sum;
  }

  void update(boolean tuning) {
    fit = proposer(references(chain.conditions.scale()));
    for (int move = 0; move < 2; move++) {
      double acceptance = moveLocation();
      if (tuning) {
        angle = Math.max(0.01, Math.min(Math.PI / 2, angle * Math.exp(0.1 * (acceptance - 0.4))));
      }
    }
    int scaleMoves = problem.slopes <= FEW_SLOPES ? 2 : 1;
    for (int move = 0; move < scaleMoves && problem.spec.hierarchical(); move++) {
      double acceptance = moveScale();
      if (tuning) {
        stride = Math.min(2, stride * Math.exp(0.1 * (acceptance - 0.4)));
      }
    }
  }

  /** A preconditioned Crank-Nicolson step (Cotter, Roberts, Stuart and White 2013). */
  private double moveLocation() {
    double[] from = fit.whiten(chain.conditions);
    double[] to = new double[from.length];
    for (int j = 0; j < to.length; j++) {
      to[j] = Math.cos(angle) * from[j] + Math.sin(angle) * rng.normal();
    }
    double correction = (Kernels.dot(to, to, to.length) - Kernels.dot(from, from, to.length)) / 2;
    return decide(references(chain.conditions.scale()), fit, to, correction);
  }

  /** A random walk on the log of the scale, with the other whitened variables held. */
  private double moveScale() {
    // Steps of nearly one length waste few proposals on going nowhere.
    double step = stride * ((rng.uniform() < 0.5 ? -1 : 1) + 0.3 * rng.normal());
    List<Reference> references = references(chain.conditions.scale() * Math.exp(step));
    SharedFit other = proposer(references);
    double correction = step + fit.logDeterminant - other.logDeterminant;
    return decide(references, other, fit.whiten(chain.conditions), correction);
  }

  private List<Reference> references(double scale) {
    List<Reference> references = new ArrayList<>();
    for (Cluster cluster : chain.clusters()) {
      references.add(cluster.reference().withScale(problem, scale));
    }
    return references;
  }

  /** Accepts or rejects the conditions of some whitened variables, and returns the probability. */
  private double decide(List<Reference> references, SharedFit map, double[] w, double correction) {
    Conditions proposal = map.color(w, chain.conditions.weights());
    double logRatio = correction + logPrior(proposal) - logPrior(chain.conditions);
    List<Cluster> moved = new ArrayList<>();
    for (Reference reference : references) {
      Cluster old = chain.clusterOf(reference.lead);
      Cluster cluster = chain.density.evaluate(reference, old.z(), proposal);
      logRatio += cluster.weight() - old.weight();
      moved.add(cluster);
    }
    double acceptance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
    if (rng.uniform() < acceptance) {
      chain.conditions = proposal;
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
