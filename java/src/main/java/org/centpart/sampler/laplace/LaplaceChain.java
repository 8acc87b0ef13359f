package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.centpart.partition.Partitions;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.ClusterDensity;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;
import org.centpart.sampler.laplace.cluster.Hmc;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.coupling.Coupling;

/** A chain of the default sampler. docs/sampler.md describes its steps. */
public final class LaplaceChain implements Chain {
  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  private final ClusterModel model;
  private final int[] start;
  private final int warmup;
  private final Rng rng;
  private final ChainState state;
  private final PartitionUpdate partition;
  private final CoefficientUpdate coefficients;
  private final SharedUpdate sharedUpdate;
  private final Coupling coupling;
  private final WarmUp warmUp;
  private double gradientPasses;
  private double valuePasses;

  /** See {@link org.centpart.sampler.Sampler#chain}. The first step does the setting up. */
  public LaplaceChain(
      ClusterModel model,
      Coupling.Factory couplings,
      CenteredPrior prior,
      int[] start,
      int warmup,
      Rng rng,
      long cacheBytes,
      Monitor monitor) {
    this.model = model;
    this.start = Partitions.canonical(start);
    this.warmup = warmup;
    this.rng = rng;
    state = new ChainState(model, new ClusterDensity(model, monitor));
    Hmc hmc = new Hmc(model, state.density);
    coupling = couplings.create(state, rng, cacheBytes, monitor);
    partition = new PartitionUpdate(model, prior, this.start, state, coupling, hmc, rng, monitor);
    coefficients = new CoefficientUpdate(model, state, hmc, rng);
    sharedUpdate = new SharedUpdate(model, state, rng);
    long surrogateBytes = cacheBytes - coupling.cacheBytes();
    warmUp = new WarmUp(model, state, sharedUpdate, coupling, warmup, surrogateBytes, monitor);
  }

  @Override
  public void step(int iteration) {
    if (warmUp.surrogate() == null) {
      warmUp.begin(start, partition);
    }
    boolean tuning = iteration < warmup;
    state.density.values = 0;
    state.density.gradients = 0;
    coupling.beginIteration(tuning);
    partition.update(warmUp.surrogate(), tuning);
    if (sharedUpdate.needed()) {
      coupling.separate();
      sharedUpdate.update(tuning);
    }
    coupling.updateCoefficients(coefficients, tuning);
    if (tuning) {
      warmUp.after(iteration);
    }
    double clusters = partition.scored.state().clusters();
    gradientPasses += (double) state.density.gradients / clusters;
    valuePasses += (double) state.density.values / clusters;
  }

  @Override
  public Draw draw() {
    List<Cluster> clusters = state.clusters();
    SharedParameters shared = state.shared;
    double[] shift = shared.latents().shift();
    PartitionState prior = partition.scored.state();
    double[][] slopes = new double[clusters.size()][];
    double[] intercepts = new double[model.family.hasIntercepts() ? model.items : 0];
    double logPosterior =
        prior.logDensity() + sharedUpdate.logPrior(shared) + coupling.logLikelihood();
    for (int k = 0; k < slopes.length; k++) {
      Cluster cluster = clusters.get(k);
      double[] own = cluster.coefficients();
      slopes[k] = shifted(Arrays.copyOfRange(own, model.firstCovariate, model.slopes), shift, 1);
      int[] items = cluster.reference().items;
      for (int m = 0; m < items.length && intercepts.length > 0; m++) {
        intercepts[items[m]] = shift[0] + (model.itemIntercepts ? cluster.intercepts()[m] : own[0]);
      }
      logPosterior += cluster.logPrior() - model.slopes * LOG_ROOT_TWO_PI;
    }
    int terms = shared.mean().length;
    double[] hyperparameters = new double[0];
    if (model.priors.hierarchical()) {
      hyperparameters = Arrays.copyOf(shifted(shared.mean(), shift, 1), terms + 1);
      hyperparameters[terms] = shared.scale();
    }
    return new Draw(
        state.labels(),
        slopes,
        intercepts,
        new double[0],
        shifted(shared.common(), shift, 1 + terms),
        hyperparameters,
        prior.psi(),
        prior.distance(),
        logPosterior);
  }

  private static double[] shifted(double[] values, double[] shift, int from) {
    double[] sums = new double[values.length];
    Arrays.setAll(sums, j -> values[j] + shift[from + j]);
    return sums;
  }

  @Override
  public void save(DataOutput out) throws IOException {
    rng.save(out);
    out.writeBoolean(warmUp.surrogate() != null);
    if (warmUp.surrogate() == null) {
      return;
    }
    warmUp.save(out);
    state.shared.save(out);
    ArrayIo.write(out, state.labels());
    for (Cluster cluster : state.clusters()) {
      ArrayIo.write(out, cluster.z());
    }
    coupling.save(out);
    partition.save(out);
    coefficients.save(out);
    sharedUpdate.save(out);
    out.writeDouble(gradientPasses);
    out.writeDouble(valuePasses);
  }

  @Override
  public void restore(DataInput in) throws IOException {
    rng.restore(in);
    if (!in.readBoolean()) {
      return;
    }
    warmUp.restore(in);
    // The latent variables need no saving: a step draws them when it needs them.
    state.shared =
        SharedParameters.restore(in, model, warmUp.surrogate().fits.shared.latents().rows());
    for (ItemSet set : ItemSet.blocks(ArrayIo.ints(in))) {
      warmUp.put(set, ArrayIo.doubles(in));
    }
    coupling.restore(in);
    coupling.refresh();
    partition.restore(in, warmUp.surrogate());
    coefficients.restore(in);
    sharedUpdate.restore(in);
    gradientPasses = in.readDouble();
    valuePasses = in.readDouble();
  }

  @Override
  public Map<String, Double> statistics() {
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put("gradient_passes", gradientPasses);
    statistics.put("value_passes", valuePasses);
    statistics.put("coefficient_proposals", coefficients.proposed);
    statistics.put("coefficient_accepted", coefficients.accepted);
    statistics.put("partition_proposals", partition.proposed);
    statistics.put("partition_accepted", partition.accepted);
    return statistics;
  }
}
