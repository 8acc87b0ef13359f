package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;

/**
 * Places a chain, and renews its surrogate a few times during warm-up. After that the references
 * never change, so the chain is Markov.
 */
final class WarmUp {
  private static final int CRUDE_SWEEPS = 10;
  private static final int FINE_SWEEPS = 4;
  private static final int MOST_ROUNDS = 30;

  private final Problem problem;
  private final ChainState chain;
  private final SharedUpdate shared;
  private final MultinomialUpdate multinomial;
  private final int length;
  private final long cacheBytes;
  private final Monitor monitor;

  // Means since the last renewal.
  private double[][] meanWeights;
  private double meanLogScale;
  private int seen;

  /** The multinomial update is null in a binomial model. */
  WarmUp(
      Problem problem,
      ChainState chain,
      SharedUpdate shared,
      MultinomialUpdate multinomial,
      int length,
      long cacheBytes,
      Monitor monitor) {
    this.problem = problem;
    this.chain = chain;
    this.shared = shared;
    this.multinomial = multinomial;
    this.length = length;
    this.cacheBytes = cacheBytes;
    this.monitor = monitor;
    meanWeights = multinomial == null ? new double[0][] : problem.design.sharedWeights();
  }

  /**
   * Puts the clusters at their modes. With a warm-up, the partition first moves under the surrogate
   * alone, which a start far from normal cannot hold back.
   */
  void begin(int[] start, PartitionUpdate partition) {
    LaplaceFits fits = pooledFits();
    int[] labels = start;
    if (length > 0 && !partition.fixed()) {
      Surrogate crude = new Surrogate(fits, new int[problem.items], true, cacheBytes / 4 * 3);
      labels = partition.search(labels, crude, CRUDE_SWEEPS);
    }
    use(fits, labels);
    for (int round = 0; round < 2 && length > 0 && !partition.fixed(); round++) {
      labels = partition.search(labels, chain.surrogate, FINE_SWEEPS);
      if (astray(labels)) {
        use(fits, labels);
      }
    }
    chain.conditions = fits.conditions;
    for (ItemSet set : ItemSet.blocks(labels)) {
      chain.put(set, null);
    }
  }

  /** The fits under the common coefficients and the mean that suit all items as one cluster. */
  private LaplaceFits pooledFits() {
    LaplaceFits fits = fits(problem.firstConditions());
    ItemSet all = ItemSet.blocks(new int[problem.items])[0];
    for (int round = 0; round < MOST_ROUNDS && shared.needed(); round++) {
      Conditions at = fits.conditions;
      Expansion pooled = fits.pooled.expansion();
      SharedFit fit = shared.fit(List.of(new Reference(problem, all, pooled, at)));
      if (fit.displacement() < 0.1) {
        break;
      }
      double height = fits.pooled.height() + shared.logPrior(at);
      LaplaceFits next;
      double share = 1;
      do {
        next = fits(fit.toward(share, at.scale(), at.weights()));
        share /= 2;
      } while (!(next.pooled.height() + shared.logPrior(next.conditions) > height) && share > 1e-6);
      fits = next;
    }
    return fits;
  }

  private LaplaceFits fits(Conditions conditions) {
    return new LaplaceFits(problem, conditions, cacheBytes / 4, monitor);
  }

  private void use(LaplaceFits fits, int[] labels) {
    chain.surrogate = new Surrogate(fits, labels, false, cacheBytes / 4 * 3);
  }

  /** Whether a cluster with a fair share of the data is far from the landmarks. */
  private boolean astray(int[] labels) {
    double total = 0;
    double far = 0;
    for (ItemSet set : ItemSet.blocks(labels)) {
      for (int item : set.items()) {
        total += problem.mass[item];
        far += chain.surrogate.score(set).near ? 0 : problem.mass[item];
      }
    }
    return far > total / 20;
  }

  /** Learns from a warm-up iteration that has just ended. */
  void after(int iteration) {
    seen++;
    if (problem.spec.hierarchical()) {
      meanLogScale += (Math.log(chain.conditions.scale()) - meanLogScale) / seen;
    }
    if (multinomial != null) {
      multinomial.blend(meanWeights, 1.0 / seen);
    }
    int done = iteration + 1;
    boolean late = done == length / 4 || done == length / 2 || done == length / 4 * 3;
    boolean early = (done == 4 || done == 16) && done < length / 4;
    // The scale wanders for long. The other conditions settle at once, and renewing them is costly.
    boolean renew =
        problem.spec.hierarchical()
            ? early || late || (done == 64 && done < length / 4)
            : (multinomial != null || shared.needed()) && (early || done == length / 4);
    if (!renew && !(late && astray(chain.labels()))) {
      return;
    }
    int[] labels = chain.labels();
    use(renew ? fits(typical()) : chain.surrogate.fits, labels);
    if (renew && (!late || multinomial != null || problem.width > problem.slopes)) {
      // The old whitened variables made up for the old references' errors.
      for (ItemSet set : ItemSet.blocks(labels)) {
        chain.put(set, null);
      }
    } else {
      for (Cluster cluster : chain.clusters()) {
        chain.put(cluster.reference().set(), cluster.z());
      }
    }
    if (multinomial != null) {
      multinomial.total();
    }
    seen = renew ? 0 : seen;
  }

  /** The conditions about which the chain has moved since the last renewal. */
  private Conditions typical() {
    Conditions frozen = chain.surrogate.fits.conditions;
    double[][] weights = frozen.weights();
    if (multinomial != null) {
      weights = new double[meanWeights.length][];
      for (int b = 0; b < weights.length; b++) {
        weights[b] = meanWeights[b].clone();
      }
    }
    if (!shared.needed()) {
      return frozen.withWeights(weights);
    }
    double scale = problem.spec.hierarchical() ? Math.exp(meanLogScale) : frozen.scale();
    List<Reference> references = new ArrayList<>();
    for (Cluster cluster : chain.clusters()) {
      references.add(chain.surrogate.reference(cluster.reference().set(), scale));
    }
    Conditions typical = shared.fit(references).toward(1, scale, weights);
    chain.conditions =
        problem.conditions(typical.mean(), chain.conditions.scale(), typical.common(), weights);
    return typical;
  }

  /** Writes what the surrogate is made from, and the running means. */
  void save(DataOutput out) throws IOException {
    Conditions frozen = chain.surrogate.fits.conditions;
    if (multinomial != null) {
      ArrayIo.write(out, frozen.weights());
    }
    frozen.save(out);
    ArrayIo.write(out, chain.surrogate.landmarks.labels);
    ArrayIo.write(out, meanWeights);
    out.writeDouble(meanLogScale);
    out.writeInt(seen);
  }

  void restore(DataInput in) throws IOException {
    double[][] weights = multinomial != null ? ArrayIo.blocks(in) : problem.design.sharedWeights();
    use(fits(Conditions.restore(in, problem, weights)), ArrayIo.ints(in));
    meanWeights = ArrayIo.blocks(in);
    meanLogScale = in.readDouble();
    seen = in.readInt();
  }
}
