package org.centpart.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

/** The R tests compare the diagnostics with those of the posterior package, digit for digit. */
class ConvergenceBatchTest {
  private static final int CHAINS = 4;
  private static final int DRAWS = 20_000;

  @Test
  void effectiveSizeOfAnAutoregressionIsItsTheoreticalOne() {
    Convergence.Result[] results = diagnose(1, Monitor.NONE);
    double[] sizes = Arrays.stream(results).mapToDouble(r -> r.effectiveSize()).toArray();
    // With a correlation of 1/2, a third of the draws count. A window of about 10 lags gives each
    // estimate a relative error of sqrt(2 * 21 / DRAWS) (Sokal); this allows four of the mean's.
    double tolerance = 4 * Math.sqrt(42.0 / DRAWS / sizes.length);
    assertEquals(1, Arrays.stream(sizes).average().orElseThrow() / (DRAWS / 3.0), tolerance);
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    assertArrayEquals(diagnose(1, Monitor.NONE), diagnose(3, Monitor.NONE));
  }

  @Test
  void cancellationReachesTheCaller() {
    Monitor cancelled =
        () -> {
          throw new CancellationException();
        };
    assertThrows(CancellationException.class, () -> diagnose(2, cancelled));
  }

  private static Convergence.Result[] diagnose(int cores, Monitor monitor) {
    Rng rng = Rng.stream(4, 0);
    double[][] columns = new double[16][DRAWS];
    for (double[] column : columns) {
      for (int i = 1; i < DRAWS; i++) {
        column[i] = column[i - 1] / 2 + rng.normal();
      }
    }
    NormalDistribution normal = new NormalDistribution();
    double[] scores = new double[2 * DRAWS - 1];
    Arrays.setAll(
        scores, i -> normal.inverseCumulativeProbability((i / 2.0 + 0.625) / (DRAWS + 0.25)));
    return ConvergenceBatch.diagnose(columns, new int[0], DRAWS, CHAINS, scores, cores, monitor);
  }
}
