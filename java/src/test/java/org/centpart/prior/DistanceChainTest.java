package org.centpart.prior;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

class DistanceChainTest {
  private static final int DRAWS = 30_000;

  @Property(tries = 25, seed = "1")
  void aSweepOfTheItemsKeepsTheTarget(@ForAll long seed) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior prior = RandomPrior.of(5, rng);
    ItemChain chain = new ItemChain(prior.base(), prior.distance(), rng, Monitor.NONE);
    assertKeepsTarget(prior, chain, () -> chain.sweep(1), rng);
  }

  @Property(tries = 24, seed = "2")
  void eachMoveOfTheTableKeepsTheTarget(@ForAll long seed, @ForAll boolean transfer) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior prior = RandomPrior.of(6, rng);
    TableChain chain = new TableChain(prior.base(), prior.distance(), rng, Monitor.NONE);
    Runnable move = transfer ? chain::transfer : chain::splitOrMerge;
    Runnable moves =
        () -> {
          for (int k = 0; k < 6; k++) {
            move.run();
          }
          chain.restore(chain.snapshot());
        };
    assertKeepsTarget(prior, chain, moves, rng);
  }

  /** Moves from an exact draw give an exact draw. Each call fails by chance once in a million. */
  private static void assertKeepsTarget(
      RandomPrior prior, DistanceChain chain, Runnable moves, Rng rng) {
    int[][] subgroups = Partitions.blocks(prior.distance().subgroups());
    double psi = 3 * rng.uniform() - 1;
    double curvature = 0.5 * rng.uniform();
    List<int[]> all = prior.partitions();
    Map<String, Integer> index = new HashMap<>();
    double[] logs = new double[all.size()];
    for (int k = 0; k < logs.length; k++) {
      double away = prior.distance().to(all.get(k));
      logs[k] = prior.at(0).logDensity(all.get(k)) - psi * away - curvature * away * away / 2;
      index.put(Arrays.toString(all.get(k)), k);
    }
    double[] sums = Solvers.cumulate(logs);
    chain.setTarget(psi, curvature);
    int[] counts = new int[logs.length];
    for (int draw = 0; draw < DRAWS; draw++) {
      chain.reset(all.get(Solvers.pick(sums, sums.length, rng)));
      moves.run();
      int[] labels = chain.labels();
      Solvers.shuffleWithin(labels, subgroups, rng);
      counts[index.get(Arrays.toString(Partitions.canonical(labels)))]++;
    }
    double statistic = 0;
    int cells = 0;
    for (int k = 0; k < counts.length; k++) {
      double expected = DRAWS * (sums[k] - (k == 0 ? 0 : sums[k - 1])) / sums[sums.length - 1];
      assertTrue(logs[k] > Double.NEGATIVE_INFINITY || counts[k] == 0);
      if (expected >= 10) {
        statistic += (counts[k] - expected) * (counts[k] - expected) / expected;
        cells++;
      }
    }
    double limit = new ChiSquaredDistribution(cells).inverseCumulativeProbability(1 - 1e-6);
    assertTrue(statistic < limit, statistic + " on " + cells + " cells");
  }
}
