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

/** A chain of the default sampler. docs/sampler.md describes its steps. */
public final class LaplaceChain implements Chain {
  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  private final Problem problem;
  private final int[] start;
  private final int warmup;
  private final Rng rng;
  private final ChainState state;
  private final PartitionUpdate partition;
  private final CoefficientUpdate coefficients;
  private final SharedUpdate shared;
  private final MultinomialUpdate multinomial;
  private final WarmUp warmUp;
  private double gradientPasses;
  private double valuePasses;

  /** See {@link org.centpart.sampler.Sampler#chain}. The first step does the setting up. */
  public LaplaceChain(
      Problem problem,
      CenteredPrior prior,
      int[] start,
      int warmup,
      Rng rng,
      long cacheBytes,
      Monitor monitor) {
    this.problem = problem;
    this.start = Partitions.canonical(start);
    this.warmup = warmup;
    this.rng = rng;
    state = new ChainState(problem, new ClusterDensity(problem, monitor));
    Hmc hmc = new Hmc(problem, state.density);
    partition = new PartitionUpdate(problem, prior, this.start, state, hmc, rng, monitor);
    coefficients = new CoefficientUpdate(problem, state, hmc, rng);
    shared = new SharedUpdate(problem, state, rng);
    long oddsBytes = problem.multinomial ? cacheBytes / 2 : 0;
    multinomial =
        problem.multinomial ? new MultinomialUpdate(problem, state, rng, oddsBytes) : null;
    warmUp =
        new WarmUp(problem, state, shared, multinomial, warmup, cacheBytes - oddsBytes, monitor);
  }

  @Override
  public void step(int iteration) {
    if (state.surrogate == null) {
      warmUp.begin(start, partition);
      totalOdds();
    }
    boolean tuning = iteration < warmup;
    state.density.values = 0;
    state.density.gradients = 0;
    partition.update(tuning, multinomial);
    if (shared.needed()) {
      if (multinomial != null) {
        multinomial.expose();
      }
      shared.update(tuning);
    }
    if (multinomial == null) {
      coefficients.update(tuning);
    } else {
      multinomial.update(coefficients, tuning);
    }
    if (tuning) {
      warmUp.after(iteration);
    }
    double clusters = partition.seating.state.clusters();
    gradientPasses += (double) state.density.gradients / clusters;
    valuePasses += (double) state.density.values / clusters;
  }

  private void totalOdds() {
    if (multinomial != null) {
      multinomial.total();
    }
  }

  @Override
  public Draw draw() {
    List<Cluster> clusters = state.clusters();
    Conditions conditions = state.conditions;
    PartitionState prior = partition.seating.state;
    double[][] slopes = new double[clusters.size()][];
    double[] intercepts = new double[problem.items];
    double logPosterior = prior.logDensity() + shared.logPrior(conditions);
    logPosterior += multinomial == null ? 0 : multinomial.logLikelihood;
    for (int k = 0; k < slopes.length; k++) {
      Cluster cluster = clusters.get(k);
      slopes[k] =
          Arrays.copyOfRange(cluster.coefficients(), problem.firstCovariate, problem.slopes);
      int[] items = cluster.reference().items;
      for (int m = 0; m < items.length; m++) {
        intercepts[items[m]] =
            problem.itemIntercepts ? cluster.intercepts()[m] : cluster.coefficients()[0];
      }
      logPosterior += cluster.logPrior() - problem.slopes * LOG_ROOT_TWO_PI;
      logPosterior += multinomial == null ? cluster.logLikelihood() : 0;
    }
    double[] hyperparameters = new double[0];
    if (problem.spec.hierarchical()) {
      hyperparameters = Arrays.copyOf(conditions.mean(), conditions.mean().length + 1);
      hyperparameters[hyperparameters.length - 1] = conditions.scale();
    }
    return new Draw(
        state.labels(),
        slopes,
        intercepts,
        new double[0],
        conditions.common().clone(),
        hyperparameters,
        prior.psi(),
        prior.distance(),
        logPosterior);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    rng.save(out);
    out.writeBoolean(state.surrogate != null);
    if (state.surrogate == null) {
      return;
    }
    warmUp.save(out);
    state.conditions.save(out);
    ArrayIo.write(out, state.labels());
    for (Cluster cluster : state.clusters()) {
      ArrayIo.write(out, cluster.z());
    }
    partition.save(out);
    coefficients.save(out);
    shared.save(out);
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
    // The exposures need no saving: a step draws them when it needs them.
    state.conditions = Conditions.restore(in, problem, state.surrogate.fits.conditions.weights());
    for (ItemSet set : ItemSet.blocks(ArrayIo.ints(in))) {
      state.put(set, ArrayIo.doubles(in));
    }
    totalOdds();
    partition.restore(in);
    coefficients.restore(in);
    shared.restore(in);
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
