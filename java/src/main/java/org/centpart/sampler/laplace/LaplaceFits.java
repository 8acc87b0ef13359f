package org.centpart.sampler.laplace;

import org.centpart.runtime.Monitor;
import org.centpart.sampler.laplace.Expander.Located;

/** The costly functions of a set under fixed conditions: its Laplace fit and its pilot. */
final class LaplaceFits {
  private record Found(ItemSet set, Located mode) implements SetCache.Entry {
    @Override
    public long bytes() {
      return mode.expansion().bytes() + 8L * mode.point().length + 64;
    }
  }

  final Problem problem;
  final Conditions conditions;
  final Expander expander;

  /** The fit of all items as one cluster, from which every other search starts. */
  final Located pooled;

  private final Hmc hmc;
  private final SetCache<Found> modes;
  private final SetCache<Pilot> pilots;

  LaplaceFits(Problem problem, Conditions conditions, long cacheBytes, Monitor monitor) {
    this.problem = problem;
    this.conditions = conditions;
    expander = new Expander(problem, monitor);
    hmc = new Hmc(problem, new ClusterDensity(problem, monitor));
    modes = new SetCache<>(cacheBytes - cacheBytes / 16);
    pilots = new SetCache<>(cacheBytes / 16);
    int[] all = ItemSet.blocks(new int[problem.items])[0].items();
    pooled = expander.atMode(all, new double[problem.slopes], conditions);
  }

  Located mode(ItemSet set) {
    if (set.size() == problem.items) {
      return pooled;
    }
    Found found = modes.get(set);
    if (found == null) {
      found = new Found(set.copy(), expander.atMode(set.items(), pooled.point(), conditions));
      modes.put(found);
    }
    return found.mode;
  }

  Pilot pilot(ItemSet set) {
    Pilot pilot = pilots.get(set);
    if (pilot == null) {
      Expansion expansion = mode(set).expansion();
      pilot =
          new GaussianFit(expansion, conditions.prior()).roughness() < Pilot.ROUGH
              ? new Pilot(set.copy(), 0, Annealer.Schedule.DIRECT)
              : Pilot.run(new Reference(problem, set.copy(), expansion, conditions), hmc);
      pilots.put(pilot);
    }
    return pilot;
  }
}
