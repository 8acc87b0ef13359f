package org.centpart.sampler.conjugate;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;

import java.util.stream.Stream;
import org.centpart.model.ModelSpec;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.ChainChecks;
import org.centpart.sampler.gibbs.Seating;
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
    ModelSpec spec = GaussianExample.spec(true);
    GaussianModel model = new GaussianModel(spec);
    Rng rng = Rng.stream(1, 0);
    Seating seating = new Seating(prior, new int[ITEMS], rng);
    Clusters clusters = new Clusters(model, seating, rng, Monitor.NONE);
    clusters.rebuild();
    SplitMerge move = new SplitMerge(model, seating, clusters, rng, Monitor.NONE);
    ChainChecks.assertPartitions(
        () -> {
          for (int attempt = 0; attempt < 5; attempt++) {
            move.attempt();
          }
          return seating.state().labels();
        },
        prior,
        members -> GaussianExample.posterior(spec, members),
        50_000);
  }
}
