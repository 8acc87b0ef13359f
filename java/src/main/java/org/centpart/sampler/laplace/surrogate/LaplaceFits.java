package org.centpart.sampler.laplace.surrogate;

import org.centpart.runtime.Monitor;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Expander;
import org.centpart.sampler.approximation.Expander.Located;
import org.centpart.sampler.approximation.Expansion;
import org.centpart.sampler.approximation.GaussianFit;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.cluster.Annealer;
import org.centpart.sampler.laplace.cluster.ClusterDensity;
import org.centpart.sampler.laplace.cluster.Hmc;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.centpart.sampler.laplace.cluster.SetCache;

/** The costly functions of a set under fixed shared parameters: its Laplace fit and its pilot. */
public final class LaplaceFits {
  private record Found(ItemSet set, Located mode) implements SetCache.Entry {
    @Override
    public long bytes() {
      return mode.expansion().bytes() + 8L * mode.point().length + 64;
    }
  }

  public final ClusterModel model;
  public final SharedParameters shared;
  final Expander expander;

  /** The fit of all items as one cluster, from which every other search starts. */
  public final Located pooled;

  private final Hmc hmc;
  private final SetCache<Found> modes;
  private final SetCache<Pilot> pilots;

  public LaplaceFits(
      ClusterModel model, SharedParameters shared, long cacheBytes, Monitor monitor) {
    this.model = model;
    this.shared = shared;
    expander = new Expander(model, monitor);
    hmc = new Hmc(model, new ClusterDensity(model, monitor));
    modes = new SetCache<>(cacheBytes - cacheBytes / 16);
    pilots = new SetCache<>(cacheBytes / 16);
    int[] all = ItemSet.blocks(new int[model.items])[0].items();
    pooled = expander.atMode(all, new double[model.slopes], shared);
  }

  public Located mode(ItemSet set) {
    if (set.size() == model.items) {
      return pooled;
    }
    Found found = modes.get(set);
    if (found == null) {
      found = new Found(set.copy(), expander.atMode(set.items(), pooled.point(), shared));
      modes.put(found);
    }
    return found.mode;
  }

  Pilot pilot(ItemSet set) {
    Pilot pilot = pilots.get(set);
    if (pilot == null) {
      Expansion expansion = mode(set).expansion();
      pilot =
          new GaussianFit(expansion, shared.prior()).nonNormality() < Pilot.NON_NORMAL
              ? new Pilot(set.copy(), 0, Annealer.Schedule.DIRECT)
              : Pilot.run(new Reference(model, set.copy(), expansion, shared), hmc);
      pilots.put(pilot);
    }
    return pilot;
  }
}
