package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** Sets the merged rows and their kernels against the Poisson probability of each row. */
class PoissonTest {
  private static final int ITEMS = 4;
  private static final int COLUMNS = 3;

  /** Counts with weights and person-time, on so few values of the covariates that rows merge. */
  static RegressionData counts(Rng rng) {
    int rows = 150;
    int[] item = IntStream.range(0, rows).map(row -> row % ITEMS).toArray();
    double[][] columns = new double[COLUMNS][rows];
    double[][] rest = new double[4][rows];
    for (int row = 0; row < rows; row++) {
      columns[0][row] = rng.nextInt(4) - 1.5;
      columns[1][row] = rng.nextInt(2);
      columns[2][row] = rng.uniform() < 0.1 ? rng.normal() : 0;
      rest[0][row] = rng.nextInt(5);
      rest[1][row] = 1;
      rest[2][row] = rng.nextInt(3);
      rest[3][row] = rng.normal();
    }
    return new RegressionData(ITEMS, item, columns, 0, rest[0], rest[1], rest[2], rest[3]);
  }

  @Property(tries = 50, seed = "1")
  void theValueIsTheSumOfTheRowsLogProbabilities(@ForAll int seed) {
    Rng rng = Rng.stream(seed, 0);
    RegressionData data = counts(rng);
    double[] intercepts = IntStream.range(0, ITEMS).mapToDouble(i -> rng.normal()).toArray();
    double[][] slopes = new double[ITEMS][];
    for (int item = 0; item < ITEMS; item++) {
      slopes[item] = IntStream.range(0, COLUMNS).mapToDouble(j -> 0.5 * rng.normal()).toArray();
    }
    double expected = 0;
    for (int row = 0; row < data.rows(); row++) {
      int item = data.item()[row];
      double linear = intercepts[item] + data.offset()[row];
      for (int j = 0; j < COLUMNS; j++) {
        linear += slopes[item][j] * data.columns()[j][row];
      }
      double count = data.response()[row];
      double constant = count * data.offset()[row] - Gamma.logGamma(count + 1);
      double logProbability = new PoissonDistribution(Math.exp(linear)).logProbability((int) count);
      expected += data.weights()[row] * (logProbability - constant);
    }
    JointLikelihood joint = new Poisson(data).jointLikelihood(Monitor.NONE);
    assertEquals(expected, joint.value(intercepts, slopes), 1e-8);
  }
}
