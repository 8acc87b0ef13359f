package org.centpart.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

/** The samplers for large centers, on ones that the recursion can still solve. */
class PriorSamplerTest {
  private static final Base BASE = Base.dirichletProcess(1);
  private static final int RUNS = 10;

  private static CenterDistance groups(int groups, int size) {
    int[] center = new int[groups * size];
    Arrays.setAll(center, item -> item / size);
    return CenterDistance.of(Metric.VI, center);
  }

  private static PlainChains chains(CenterDistance distance, double psi, int seed) {
    CenteredPrior prior = CenteredPrior.of(BASE, distance, psi);
    return new PlainChains(prior, new Effort(0, seed, 2), Monitor.NONE);
  }

  private static double meanDistance(CenterDistance distance, int[][] draws) {
    return Arrays.stream(draws).mapToDouble(distance::to).average().orElseThrow();
  }

  /** A t variable on 9 degrees of freedom passes 5 once in 1,400 tries. */
  private static void assertMean(CenterDistance distance, double psi, SummaryStatistics runs) {
    Solver solver = Solvers.of(BASE, distance, Solvers.MOST_TERMS, Monitor.NONE);
    double exact = (solver.logTotal(psi - 1e-3) - solver.logTotal(psi + 1e-3)) / 2e-3;
    assertEquals(exact, runs.getMean(), 5 * Math.sqrt(runs.getVariance() / RUNS));
  }

  @Test
  void plainAndTemperedDrawsHaveTheExactMeanDistance() {
    CenterDistance distance = groups(3, 5);
    SummaryStatistics plain = new SummaryStatistics();
    SummaryStatistics tempered = new SummaryStatistics();
    for (int seed = 0; seed < RUNS; seed++) {
      plain.addValue(meanDistance(distance, chains(distance, 9, seed).draw(1000)));
      Tempering tempering =
          new Tempering(BASE, distance, ItemChain::new, new Effort(800, seed, 2), Monitor.NONE);
      tempered.addValue(meanDistance(distance, tempering.draw(9, 500, Rng.stream(seed, 99))));
    }
    assertMean(distance, 9, plain);
    assertMean(distance, 9, tempered);
  }

  @Test
  void plainChainsAreTrustedOnlyIfTheyMeet() {
    assertTrue(chains(groups(4, 5), 30, 1).agree());
    // Here a chain stays at the center or far from it, wherever it starts.
    CenterDistance distance = CenterDistance.of(Metric.BINDER, new int[200]);
    CenteredPrior prior = CenteredPrior.of(Base.uniform(), distance, 600);
    assertFalse(new PlainChains(prior, new Effort(0, 1, 2), Monitor.NONE).agree());
    Solver solver = Solvers.at(prior, Monitor.NONE);
    double exact = (solver.logTotal(599.999) - solver.logTotal(600.001)) / 0.002;
    Tempering tempering =
        new Tempering(prior.base(), distance, ItemChain::new, new Effort(800, 1, 2), Monitor.NONE);
    double[] draws =
        Arrays.stream(tempering.draw(600, 400, Rng.stream(1, 99)))
            .mapToDouble(distance::to)
            .toArray();
    assertEquals(exact, Ladder.mean(draws), 4 * Ladder.sd(draws) / Math.sqrt(draws.length));
  }
}
