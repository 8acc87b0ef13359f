package org.centpart.sampler.conjugate;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.model.ParameterPriors;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.moves.ChainPartition;
import org.centpart.sampler.moves.SplitMerge;

/**
 * A chain for the Gaussian model. An iteration moves the partition, then draws all parameters from
 * their exact posterior given it.
 */
public final class ConjugateChain implements Chain {
  /** Split-merge proposals in an iteration; each costs less than a sweep. */
  private static final int SPLIT_MERGES = 2;

  /** Small, since reseating already trades items between two clusters. */
  private static final double REDEAL_SHARE = 0.1;

  /** Swaps in an iteration of the collapsed sampler, which carry it between like-sized states. */
  private static final int SWAPS = 20;

  private static final double[] NONE = new double[0];

  private final GaussianModel model;
  private final boolean gibbs;
  private final CenteredPrior prior;
  private final Rng rng;
  private final ChainPartition partition;
  private final PartitionState state;
  private final Clusters clusters;
  private final SplitMerge splitMerge;
  private final double[] intercepts;

  /** Takes the arguments of {@code Sampler.chain}, and whether to run Neal's Algorithm 2. */
  public ConjugateChain(
      GaussianModel model,
      boolean gibbs,
      CenteredPrior prior,
      int[] start,
      Rng rng,
      Monitor monitor) {
    this.model = model;
    this.gibbs = gibbs;
    this.prior = prior;
    this.rng = rng;
    partition = new ChainPartition(prior, start, rng);
    state = partition.state();
    clusters = new Clusters(model, partition, rng, monitor);
    double[] mass = Arrays.stream(model.items).mapToDouble(item -> 1 + item.weight).toArray();
    splitMerge = new SplitMerge(clusters, mass, rng, monitor);
    intercepts = new double[start.length];
    drawParameters();
  }

  @Override
  public void step(int iteration) {
    if (!prior.isPointMass() && intercepts.length > 1) {
      movePartition();
    }
    state.updatePsi(rng);
    partition.relabel(null);
    drawParameters();
  }

  private void movePartition() {
    int items = intercepts.length;
    if (gibbs) {
      for (int item = 0; item < items; item++) {
        clusters.reseatGivenParameters(item);
      }
      clusters.rebuild();
    } else {
      for (int item = 0; item < items; item++) {
        clusters.reseatCollapsed(item);
      }
      for (int attempt = 0; attempt < SPLIT_MERGES; attempt++) {
        splitMerge.move(REDEAL_SHARE);
      }
    }
    int swaps = prior.needsSwaps() ? items : gibbs ? 0 : Math.min(items, SWAPS);
    for (int attempt = 0; attempt < swaps; attempt++) {
      clusters.swap(rng.nextInt(items), rng.nextInt(items));
    }
  }

  private void drawParameters() {
    clusters.rebuild();
    for (int cluster = 0; cluster < state.clusters(); cluster++) {
      clusters.at(cluster).drawParameters(rng);
    }
    ParameterPriors priors = model.spec.priors();
    for (int item = 0; item < intercepts.length; item++) {
      GaussianCluster cluster = clusters.at(state.slotOf(item));
      double deviation;
      if (priors.clusterIntercept()) {
        deviation = cluster.deviation[model.size - 1];
      } else {
        ItemMoments moments = model.items[item];
        double variance = 1 / (moments.weight + 1 / priors.interceptVariance());
        double signal = Math.sqrt(moments.weight * priors.interceptVariance());
        deviation =
            Math.sqrt(variance)
                * (signal * moments.residual(cluster.deviation) + cluster.sigma() * rng.normal());
      }
      intercepts[item] = priors.interceptMean() + deviation;
    }
  }

  /** The log posterior is that of the partition, with the parameters integrated out. */
  @Override
  public Draw draw() {
    double[][] coefficients = new double[state.clusters()][model.spec.data().terms()];
    double[] sigmas = new double[coefficients.length];
    double logPosterior = state.logDensity();
    for (int k = 0; k < sigmas.length; k++) {
      GaussianCluster cluster = clusters.at(k);
      for (int j = 0; j < coefficients[k].length; j++) {
        coefficients[k][j] = model.prior.mean(j) + cluster.deviation[j];
      }
      sigmas[k] = cluster.sigma();
      logPosterior += cluster.logEvidence();
    }
    return new Draw(
        partition.labels().clone(),
        coefficients,
        intercepts.clone(),
        sigmas,
        NONE,
        NONE,
        state.psi(),
        state.distance(),
        logPosterior);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    partition.save(out);
    ArrayIo.write(out, intercepts);
    for (int k = 0; k < state.clusters(); k++) {
      out.writeDouble(clusters.at(k).sigma());
      ArrayIo.write(out, clusters.at(k).deviation);
    }
  }

  @Override
  public void restore(DataInput in) throws IOException {
    partition.restore(in);
    ArrayIo.fill(in, intercepts);
    clusters.rebuild();
    for (int k = 0; k < state.clusters(); k++) {
      clusters.at(k).setSigma(in.readDouble());
      ArrayIo.fill(in, clusters.at(k).deviation);
    }
  }
}
