package org.centpart.sampler.laplace.cluster;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;

/**
 * One Hamiltonian step for each cluster. Warm-up learns how many kicks it takes, for each kind of
 * cluster: its weightiest item, and the power of two of its non-normality.
 */
public final class CoefficientUpdate {
  public static final int MOST_KICKS = 64;

  private static final int BINS = 12;
  private static final double WANTED_ACCEPTANCE = 0.88;

  /** One step in so many takes more kicks, which frees a cluster from a tail that the rest miss. */
  private static final int CAREFUL_EVERY = 16;

  public double proposed;
  public double accepted;

  private final ChainState chain;
  private final Hmc hmc;
  private final Rng rng;

  /** For each kind, the log of the factor by which one more than its kicks exceeds the guess. */
  private double[] adjustments;

  private double[] visits;

  public CoefficientUpdate(ClusterModel model, ChainState chain, Hmc hmc, Rng rng) {
    this.chain = chain;
    this.hmc = hmc;
    this.rng = rng;
    adjustments = new double[model.items * BINS];
    visits = new double[adjustments.length];
  }

  public void update(boolean tuning) {
    for (Cluster cluster : chain.clusters()) {
      chain.put(step(cluster, tuning));
    }
  }

  public Cluster step(Cluster cluster, boolean tuning) {
    double nonNormality = cluster.reference().fit.nonNormality();
    int bin = Math.min(BINS - 1, Math.getExponent(1 + nonNormality));
    int kind = cluster.reference().heaviest * BINS + bin;
    double guess = 1 + Math.sqrt(nonNormality) / 2;
    double mean = Math.max(0, Math.min(MOST_KICKS, guess * Math.exp(adjustments[kind]) - 1));
    int kicks = (int) (mean + rng.uniform());
    // A step with no kick sticks most, and its careful version costs least.
    boolean careful = rng.nextInt(mean < 1 ? CAREFUL_EVERY / 2 : CAREFUL_EVERY) == 0;
    Cluster next = hmc.step(cluster, chain.shared, 1, careful ? 2 * kicks + 2 : kicks, rng);
    proposed++;
    accepted += hmc.acceptance;
    double shortfall = WANTED_ACCEPTANCE - hmc.acceptance;
    if (tuning && !careful && (shortfall > 0 ? mean < MOST_KICKS : mean > 0)) {
      adjustments[kind] += shortfall / Math.sqrt(4 + visits[kind]++);
    }
    return next;
  }

  public void save(DataOutput out) throws IOException {
    ArrayIo.write(out, new double[][] {adjustments, visits, {proposed, accepted}});
  }

  public void restore(DataInput in) throws IOException {
    double[][] saved = ArrayIo.blocks(in);
    adjustments = saved[0];
    visits = saved[1];
    proposed = saved[2][0];
    accepted = saved[2][1];
  }
}
