package org.centpart.sampler.laplace.surrogate;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.centpart.model.ModelSpec;
import org.centpart.model.RegressionData;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.gibbs.ChainChecks;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.junit.jupiter.api.Test;

/** Each move on its own, against the enumerated product of the prior and the surrogate. */
class SurrogateMovesTest {
  private static final int[] CENTER = {0, 0, 0, 1, 1};
  private static final Base BASE = Base.dirichletProcess(1);
  private static final CenteredPrior FREE = CenteredPrior.of(BASE, CENTER, 1);

  /** Items of different sizes, whose slopes rise from one to the next. */
  private static ClusterModel model() {
    Rng rng = Rng.stream(1, 1);
    int[] item = IntStream.range(0, 60).map(row -> (int) Math.sqrt(row * 0.41)).toArray();
    double[] x = IntStream.range(0, 60).mapToDouble(row -> rng.normal()).toArray();
    double[] y =
        IntStream.range(0, 60)
            .mapToDouble(row -> (item[row] - 2) * 0.6 * x[row] + 1.6 * rng.normal() > 0 ? 1 : 0)
            .toArray();
    return new ClusterModel(
        ModelSpec.logistic(RegressionData.of(ITEMS, item, new double[][] {x}, y), 2, 4));
  }

  private static CenteredPrior fixing(Metric metric) {
    return CenteredPrior.of(BASE, CenterDistance.of(metric, CENTER), Double.POSITIVE_INFINITY);
  }

  private static void assertReversible(CenteredPrior prior, BiConsumer<SurrogateMoves, Rng> move) {
    ClusterModel model = model();
    LaplaceFits fits = new LaplaceFits(model, model.startingParameters(), 1 << 20, Monitor.NONE);
    Surrogate settled = new Surrogate(fits, CENTER, false, 1 << 20);
    ScoredPartition scored = new ScoredPartition(prior.state(CENTER));
    // With no room for its scores, this surrogate keeps starting from their bounds.
    scored.reset(CENTER, new Surrogate(fits, CENTER, false, 1 << 13));
    Rng rng = Rng.stream(1, 0);
    SurrogateMoves moves = new SurrogateMoves(scored, model.mass, false, rng, Monitor.NONE);
    ChainChecks.assertPartitions(
        () -> {
          move.accept(moves, rng);
          return scored.state.labels();
        },
        prior,
        members -> {
          ItemSet set = new ItemSet(ITEMS);
          IntStream.range(0, ITEMS).filter(i -> (members >> i & 1) == 1).forEach(set::toggle);
          double[][] noMeans = new double[ITEMS][ChainChecks.features(0, 0, 0).length];
          return new ChainChecks.Exact(settled.value(settled.score(set)), noMeans);
        },
        200_000);
  }

  @Test
  void reseating() {
    assertReversible(FREE, (moves, rng) -> moves.reseat(rng.nextInt(ITEMS)));
  }

  @Test
  void swapping() {
    assertReversible(
        fixing(Metric.SIZES), (moves, rng) -> moves.swap(rng.nextInt(ITEMS), rng.nextInt(ITEMS)));
  }

  @Test
  void splittingAndMerging() {
    assertReversible(FREE, (moves, rng) -> moves.run(1, 1));
  }

  /** With the number of clusters fixed, no split or merge passes. */
  @Test
  void redealing() {
    assertReversible(fixing(Metric.COUNT), (moves, rng) -> moves.run(1, 1));
  }
}
