package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.PartitionState;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.Annealer;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.Hmc;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.centpart.sampler.laplace.coupling.Coupling;
import org.centpart.sampler.laplace.surrogate.ScoredPartition;
import org.centpart.sampler.laplace.surrogate.Surrogate;
import org.centpart.sampler.laplace.surrogate.SurrogateMoves;

/**
 * The exact update of the partition, by the surrogate transition method (Liu 2001, section 9.4): a
 * run of surrogate moves is one proposal, accepted on how far the true weights of the changed
 * clusters differ from their scores. A cluster that mostly persists keeps its whitened variables,
 * so its parameters follow its mode. The others die and are born.
 */
final class PartitionUpdate {
  private static final double LEAST_RUNS = 2;
  private static final double MOST_RUNS = 24;
  private static final double WANTED_ACCEPTANCE = 0.75;

  /**
   * A cluster keeps its variables if its non-normality times the share that changed, which is about
   * the variance that this gives the log ratio, is below this.
   */
  private static final double MOST_CARRIED_VARIANCE = 4;

  final ScoredPartition scored;
  double proposed;
  double accepted;

  private final ClusterModel model;
  private final ChainState chain;
  private final Coupling coupling;
  private final PartitionState state;
  private final SurrogateMoves moves;
  private final Annealer annealer;
  private final Rng rng;
  private final boolean fixed;
  private final int[] slots;

  /** Into how many runs an iteration's moves are cut. */
  private double runs = 4;

  PartitionUpdate(
      ClusterModel model,
      CenteredPrior prior,
      int[] start,
      ChainState chain,
      Coupling coupling,
      Hmc hmc,
      Rng rng,
      Monitor monitor) {
    this.model = model;
    this.chain = chain;
    this.coupling = coupling;
    this.rng = rng;
    state = prior.state(start);
    scored = new ScoredPartition(state);
    moves = new SurrogateMoves(scored, model.mass, prior.needsSwaps(), rng, monitor);
    annealer = new Annealer(hmc);
    fixed = prior.isPointMass() || model.items == 1;
    slots = new int[model.items];
  }

  /** Whether only one partition is possible. */
  boolean fixed() {
    return fixed;
  }

  /** Where some sweeps under a surrogate alone lead. For warm-up, since nothing corrects them. */
  int[] search(int[] labels, Surrogate surrogate, int sweeps) {
    scored.reset(labels, surrogate);
    for (int sweep = 0; sweep < sweeps && !fixed; sweep++) {
      moves.run(model.items, splitShare(2 * state.clusters()));
    }
    return state.labels();
  }

  /**
   * The share of the moves that move many items. A split is tried in at least every third sweep,
   * and more often where few slopes and few items make it cheap.
   */
  private double splitShare(int clusters) {
    double cheap = 12 / (1 + model.slopes * model.slopes / 400.0) * Math.min(1, 32.0 / model.items);
    return Math.min(0.3, (clusters / 2.0 + cheap) / model.items);
  }

  /** Moves the partition. */
  void update(Surrogate surrogate, boolean tuning) {
    int[] labels = chain.labels();
    surrogate.follow(chain.shared);
    scored.reset(labels, surrogate);
    System.arraycopy(labels, 0, slots, 0, slots.length);
    int total = fixed ? 0 : Math.max(2 * model.items, Math.min(6 * model.items, 100));
    int length = (int) Math.ceil(total / runs);
    double splitShare = splitShare(surrogate.expansionPoints.count());
    for (int made = 0; made < total; made += length) {
      moves.run(length, splitShare);
      boolean kept = correct(surrogate);
      for (int item = 0; item < slots.length; item++) {
        if (kept) {
          slots[item] = state.slotOf(item);
        } else {
          scored.move(item, slots[item]);
        }
      }
      if (tuning) {
        runs *= Math.exp(0.02 * (kept ? WANTED_ACCEPTANCE - 1 : WANTED_ACCEPTANCE));
        runs = Math.max(LEAST_RUNS, Math.min(MOST_RUNS, runs));
      }
    }
    state.updatePsi(rng);
  }

  /** Accepts or rejects the partition at which the surrogate moves have arrived. */
  private boolean correct(Surrogate surrogate) {
    List<ItemSet> fresh = new ArrayList<>();
    for (int k = 0; k < state.clusters(); k++) {
      ItemSet set = scored.sets[state.slotAt(k)];
      if (!set.equals(chain.clusterOf(set.first()).reference().set())) {
        fresh.add(set);
      }
    }
    if (fresh.isEmpty()) {
      return true;
    }
    coupling.separate();
    SharedParameters shared = chain.shared;
    Reference[] references = new Reference[fresh.size()];
    Cluster[] formers = new Cluster[references.length];
    boolean[] persists = new boolean[model.items];
    for (int k = 0; k < references.length; k++) {
      references[k] = surrogate.reference(fresh.get(k), shared.scale());
      formers[k] = former(references[k]);
      if (formers[k] != null) {
        persists[formers[k].reference().items[0]] = true;
      }
    }
    Cluster[] arrivals = new Cluster[references.length];
    double logRatio = 0;
    for (int k = 0; k < references.length; k++) {
      Reference reference = references[k];
      logRatio -= surrogate.value(surrogate.score(reference.set()));
      if (formers[k] == null) {
        Annealer.Birth birth =
            annealer.birth(reference, shared, schedule(surrogate, reference), rng);
        arrivals[k] = birth.cluster();
        logRatio += birth.weight();
      } else {
        double[] z = carry(formers[k], reference, persists);
        arrivals[k] = chain.density.evaluate(reference, z, shared);
        logRatio += arrivals[k].weight() - formers[k].weight();
      }
    }
    for (Cluster old : chain.clusters()) {
      Reference reference = old.reference();
      if (!reference.set().equals(scored.sets[state.slotOf(reference.items[0])])) {
        logRatio += surrogate.value(surrogate.score(reference.set()));
        if (!persists[reference.items[0]]) {
          logRatio -= annealer.death(old, shared, schedule(surrogate, reference), rng);
        }
      }
    }
    proposed++;
    if (!(logRatio > -rng.exponential())) {
      return false;
    }
    accepted++;
    for (Cluster cluster : arrivals) {
      chain.put(cluster);
    }
    return true;
  }

  private Annealer.Schedule schedule(Surrogate surrogate, Reference reference) {
    return surrogate.schedule(reference, coupling.birthStages(reference));
  }

  /** The cluster that a new one continues, or null. The rule reads the same in reverse. */
  private Cluster former(Reference reference) {
    double mass = mass(reference.items, reference.set());
    for (int item : reference.items) {
      Reference old = chain.clusterOf(item).reference();
      double share = mass(old.items, reference.set()) / Math.max(mass, mass(old.items, old.set()));
      if (share > 0.501) {
        double nonNormality = Math.max(reference.fit.nonNormality(), old.fit.nonNormality());
        return (1 - share) * nonNormality < MOST_CARRIED_VARIANCE ? chain.clusterOf(item) : null;
      }
    }
    return null;
  }

  /** The mass of those of some items that are in a set. */
  private double mass(int[] items, ItemSet set) {
    double mass = 0;
    for (int item : items) {
      mass += set.contains(item) ? model.mass[item] : 0;
    }
    return mass;
  }

  /**
   * The former cluster's variables. An item brings that of its intercept from a cluster that
   * persists, which is marked at its first item, and draws it afresh if it comes from one that
   * dies.
   */
  private double[] carry(Cluster former, Reference reference, boolean[] persists) {
    int slopes = model.slopes;
    double[] z = new double[reference.dimension];
    System.arraycopy(former.z(), 0, z, 0, slopes);
    for (int k = 0; k < z.length - slopes; k++) {
      int item = reference.items[k];
      Cluster source = chain.clusterOf(item);
      int[] before = source.reference().items;
      z[slopes + k] =
          persists[before[0]]
              ? source.z()[slopes + Arrays.binarySearch(before, item)]
              : rng.normal();
    }
    return z;
  }

  void save(DataOutput out) throws IOException {
    ArrayIo.write(out, new double[] {runs, proposed, accepted, state.psi()});
  }

  void restore(DataInput in, Surrogate surrogate) throws IOException {
    double[] saved = ArrayIo.doubles(in);
    runs = saved[0];
    proposed = saved[1];
    accepted = saved[2];
    state.setPsi(saved[3]);
    scored.reset(chain.labels(), surrogate);
  }
}
