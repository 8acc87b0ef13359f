package org.centpart.sampler.conjugate;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;

import java.util.stream.Stream;
import org.centpart.model.GaussianSpec;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.ChainChecks;
import org.centpart.sampler.moves.ChainPartition;
import org.centpart.sampler.moves.SplitMerge;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SplitMergeTest {
  static Stream<Named<CenteredPrior>> finitePriors() {
    return ChainChecks.priors().filter(prior -> Double.isFinite(prior.getPayload().psi()));
  }

  /** With no reseating to hide a wrong ratio, and no rebuilding to hide wrong sums. */
  @ParameterizedTest
  @MethodSource("finitePriors")
  void aloneItSamplesThePosterior(CenteredPrior prior) {
    GaussianSpec spec = GaussianExample.spec(true);
    GaussianModel model = new GaussianModel(spec);
    Rng rng = Rng.stream(1, 0);
    ChainPartition partition = new ChainPartition(prior, new int[ITEMS], rng);
    Clusters clusters = new Clusters(model, partition, rng, Monitor.NONE);
    clusters.rebuild();
    SplitMerge move = new SplitMerge(clusters, new double[] {3, 1, 2, 1, 5}, rng, Monitor.NONE);
    ChainChecks.assertPartitions(
        () -> {
          for (int attempt = 0; attempt < 5; attempt++) {
            move.move();
          }
          return partition.state().labels();
        },
        prior,
        members -> GaussianExample.posterior(spec, members),
        50_000);
  }
}
