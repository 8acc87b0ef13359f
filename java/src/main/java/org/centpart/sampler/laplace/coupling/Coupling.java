package org.centpart.sampler.laplace.coupling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.model.Multinomial;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.laplace.cluster.ChainState;
import org.centpart.sampler.laplace.cluster.CoefficientUpdate;
import org.centpart.sampler.laplace.cluster.Reference;

/**
 * What ties a family's items together, and the steps that it adds to a chain. Moves of the
 * partition need the clusters independent, which they are given some {@link Latents}. The defaults
 * are those of items that nothing ties.
 */
public interface Coupling {
  /** Makes the coupling of each chain. */
  interface Factory {
    /** The coupling of a chain, which may hold so many bytes in caches. */
    Coupling create(ChainState chain, Rng rng, long cacheBytes, Monitor monitor);
  }

  /** The coupling that suits a model. One whose items depend in any other way is refused. */
  static Factory of(ClusterModel model) {
    if (model.family.independentItems()) {
      return (chain, rng, cacheBytes, monitor) -> new Uncoupled(chain);
    }
    if (model.family instanceof Multinomial family) {
      if (family.controlShare() < 0.5 && model.itemIntercepts) {
        return (chain, rng, cacheBytes, monitor) -> new FewControls(family, chain, rng, monitor);
      }
      return (chain, rng, cacheBytes, monitor) ->
          new ManyControls(family, chain, rng, cacheBytes / 2);
    }
    throw new InputException(
        "The items of this model are correlated, as estimates with a `covariance` across items "
            + "are. `cp_normal()` and `cp_hierarchical()` cannot allow for that as `coef_prior`. "
            + "Use `cp_alike()`, with `within = 0` if a cluster's items should be identical.");
  }

  /** The part of the chain's caches that this coupling takes. */
  default long cacheBytes() {
    return 0;
  }

  /** Takes note of clusters that were placed by warm-up or restored. */
  default void refresh() {}

  /** The moves that open an iteration. */
  default void beginIteration(boolean tuning) {}

  /** Makes the clusters independent, by drawing the latent variables unless they are drawn. */
  default void separate() {}

  /** Moves each cluster's coefficients, which ends an iteration. */
  void updateCoefficients(CoefficientUpdate update, boolean tuning);

  /** The log-likelihood, with no latent variables, at the end of an iteration. */
  double logLikelihood();

  /** Moves running means a share of the way to the latent variables' expected values. */
  default void average(Latents means, double share) {}

  /** The fewest annealing stages that the latent variables' noise calls for in a birth. */
  default int birthStages(Reference reference) {
    return 0;
  }

  /** Writes what warm-up has tuned. */
  default void save(DataOutput out) throws IOException {}

  /** Reads what {@link #save} wrote. */
  default void restore(DataInput in) throws IOException {}
}
