package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.centpart.sampler.laplace.coupling.Coupling;
import org.centpart.sampler.laplace.surrogate.LaplaceFits;
import org.centpart.sampler.laplace.surrogate.Surrogate;

/**
 * Places a chain, and renews its surrogate a few times during warm-up. After that the references
 * never change, so the chain is Markov.
 */
final class WarmUp {
  private static final int CRUDE_SWEEPS = 10;
  private static final int FINE_SWEEPS = 4;
  private static final int MOST_ROUNDS = 30;

  private final ClusterModel model;
  private final ChainState chain;
  private final SharedUpdate sharedUpdate;
  private final Coupling coupling;
  private final int length;
  private final long cacheBytes;
  private final Monitor monitor;

  /** Null until {@link #begin}. */
  private Surrogate surrogate;

  // Means since the last renewal.
  private Latents meanLatents;
  private double meanLogScale;
  private int seen;

  WarmUp(
      ClusterModel model,
      ChainState chain,
      SharedUpdate sharedUpdate,
      Coupling coupling,
      int length,
      long cacheBytes,
      Monitor monitor) {
    this.model = model;
    this.chain = chain;
    this.sharedUpdate = sharedUpdate;
    this.coupling = coupling;
    this.length = length;
    this.cacheBytes = cacheBytes;
    this.monitor = monitor;
    meanLatents = model.startingParameters().latents();
  }

  /** The surrogate behind the clusters' references, or null if the chain has not begun. */
  Surrogate surrogate() {
    return surrogate;
  }

  /** Puts a set at the given whitened variables. */
  void put(ItemSet set, double[] z) {
    chain.put(chain.density.evaluate(reference(set), z, chain.shared));
  }

  private void putAtModes(int[] labels) {
    for (ItemSet set : ItemSet.blocks(labels)) {
      put(set, new double[reference(set).dimension]);
    }
  }

  private Reference reference(ItemSet set) {
    return surrogate.reference(set, chain.shared.scale());
  }

  /**
   * Puts the clusters at their modes. With a warm-up, the partition first moves under the surrogate
   * alone, which a start far from normal cannot hold back.
   */
  void begin(int[] start, PartitionUpdate partition) {
    LaplaceFits fits = pooledFits();
    int[] labels = start;
    if (length > 0 && !partition.fixed()) {
      Surrogate crude = new Surrogate(fits, new int[model.items], true, cacheBytes / 4 * 3);
      labels = partition.search(labels, crude, CRUDE_SWEEPS);
    }
    use(fits, labels);
    for (int round = 0; round < 2 && length > 0 && !partition.fixed(); round++) {
      labels = partition.search(labels, surrogate, FINE_SWEEPS);
      if (farFromExpansions(labels)) {
        use(fits, labels);
      }
    }
    chain.shared = fits.shared;
    putAtModes(labels);
    coupling.refresh();
  }

  /** The fits under the common coefficients and the mean that suit all items as one cluster. */
  private LaplaceFits pooledFits() {
    LaplaceFits fits = fits(model.startingParameters());
    ItemSet all = ItemSet.blocks(new int[model.items])[0];
    for (int round = 0; round < MOST_ROUNDS && sharedUpdate.needed(); round++) {
      SharedParameters at = fits.shared;
      Expansion pooled = fits.pooled.expansion();
      SharedFit fit =
          sharedUpdate.fit(List.of(new Reference(model, all, pooled, at)), at.latents());
      if (fit.displacement() < 0.1) {
        break;
      }
      double height = fits.pooled.height() + sharedUpdate.logPrior(at);
      LaplaceFits next;
      double share = 1;
      do {
        next = fits(fit.toward(share, at.scale()));
        share /= 2;
      } while (!(next.pooled.height() + sharedUpdate.logPrior(next.shared) > height)
          && share > 1e-6);
      fits = next;
    }
    return fits;
  }

  private LaplaceFits fits(SharedParameters shared) {
    return new LaplaceFits(model, shared, cacheBytes / 4, monitor);
  }

  private void use(LaplaceFits fits, int[] labels) {
    surrogate = new Surrogate(fits, labels, false, cacheBytes / 4 * 3);
  }

  /** Whether a cluster with a fair share of the data is far from the expansion points. */
  private boolean farFromExpansions(int[] labels) {
    double total = 0;
    double far = 0;
    for (ItemSet set : ItemSet.blocks(labels)) {
      for (int item : set.items()) {
        total += model.mass[item];
        far += surrogate.score(set).near ? 0 : model.mass[item];
      }
    }
    return far > total / 20;
  }

  /** Learns from a warm-up iteration that has just ended. */
  void after(int iteration) {
    seen++;
    if (model.priors.hierarchical()) {
      meanLogScale += (Math.log(chain.shared.scale()) - meanLogScale) / seen;
    }
    coupling.average(meanLatents, 1.0 / seen);
    boolean coupled = !model.family.independentItems();
    int done = iteration + 1;
    boolean late = done == length / 4 || done == length / 2 || done == length / 4 * 3;
    boolean early = (done == 4 || done == 16) && done < length / 4;
    // The scale wanders for long. All else settles at once, and a renewal is costly.
    boolean renew =
        model.priors.hierarchical()
            ? early || late || (done == 64 && done < length / 4)
            : (coupled || sharedUpdate.needed()) && (early || done == length / 4);
    if (!renew && !(late && farFromExpansions(chain.labels()))) {
      return;
    }
    int[] labels = chain.labels();
    use(renew ? fits(typical()) : surrogate.fits, labels);
    if (renew && (!late || coupled || model.width > model.slopes)) {
      // The old whitened variables made up for the old references' errors.
      putAtModes(labels);
    } else {
      for (Cluster cluster : chain.clusters()) {
        put(cluster.reference().set(), cluster.z());
      }
    }
    coupling.refresh();
    seen = renew ? 0 : seen;
  }

  /** The shared parameters about which the chain has moved since the last renewal. */
  private SharedParameters typical() {
    SharedParameters frozen = surrogate.fits.shared;
    Latents latents = meanLatents.copy();
    if (!sharedUpdate.needed()) {
      return model.withLatents(frozen, latents);
    }
    double scale = model.priors.hierarchical() ? Math.exp(meanLogScale) : frozen.scale();
    List<Reference> references = new ArrayList<>();
    for (Cluster cluster : chain.clusters()) {
      references.add(surrogate.reference(cluster.reference().set(), scale));
    }
    SharedParameters typical = sharedUpdate.fit(references, latents).toward(1, scale);
    chain.shared = model.shared(typical.mean(), chain.shared.scale(), typical.common(), latents);
    return typical;
  }

  /** Writes what the surrogate is made from, and the running means. */
  void save(DataOutput out) throws IOException {
    SharedParameters frozen = surrogate.fits.shared;
    ArrayIo.write(out, frozen.latents().rows());
    frozen.save(out);
    ArrayIo.write(out, surrogate.expansionPoints.labels);
    meanLatents.save(out);
    out.writeDouble(meanLogScale);
    out.writeInt(seen);
  }

  void restore(DataInput in) throws IOException {
    double[][] rows = ArrayIo.blocks(in);
    use(fits(SharedParameters.restore(in, model, rows)), ArrayIo.ints(in));
    meanLatents = Latents.restore(in);
    meanLogScale = in.readDouble();
    seen = in.readInt();
  }
}
