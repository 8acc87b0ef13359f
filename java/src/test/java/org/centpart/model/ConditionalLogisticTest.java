package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

/** Sets the conditional likelihood against the usual recursion, carried out in logarithms. */
class ConditionalLogisticTest {
  private static final int ITEMS = 3;

  /** Synthetic sets in no order, with any number of cases, and rows for 0 to 3 people. */
  static ConditionalLogistic.Members sets(Rng rng, int sets, int meanRows) {
    int size = sets * meanRows;
    int[][] whole = new int[2][size];
    double[][] columns = new double[3][size];
    double[][] real = new double[4][size];
    for (int i = 0; i < size; i++) {
      int set = rng.nextInt(sets);
      whole[0][i] = set % 7 == 0 ? rng.nextInt(ITEMS + 1) - 1 : set % ITEMS;
      whole[1][i] = set;
      columns[0][i] = rng.normal() + set % 4;
      columns[1][i] = rng.nextInt(2);
      columns[2][i] = rng.normal();
      real[1][i] = set % 2 == 0 ? 1 : rng.nextInt(4);
      real[0][i] = rng.nextInt(3) == 0 ? 0 : rng.nextInt((int) real[1][i] + 1);
      real[2][i] = set % 5 == 0 ? 2.5 : 1;
      real[3][i] = 0.3 * rng.normal();
    }
    return new ConditionalLogistic.Members(
        whole[0], columns, whole[1], real[0], real[1], real[2], real[3]);
  }

  private static double byRecursion(ConditionalLogistic.Members data, int[] rows, double[] slopes) {
    int cases = (int) Arrays.stream(rows).mapToDouble(i -> data.cases()[i]).sum();
    double[] logSums = new double[cases + 1];
    Arrays.fill(logSums, 1, cases + 1, Double.NEGATIVE_INFINITY);
    double numerator = 0;
    int seen = 0;
    for (int row : rows) {
      double eta = CoxTest.predictor(data.columns(), data.offset(), slopes, row);
      numerator += data.cases()[row] * eta;
      for (int person = 0; person < data.people()[row]; person++) {
        for (int m = Math.min(++seen, cases); m > 0; m--) {
          double with = logSums[m - 1] + eta;
          logSums[m] =
              Math.max(with, logSums[m]) + Math.log1p(Math.exp(-Math.abs(with - logSums[m])));
        }
      }
    }
    return rows.length == 0 ? 0 : data.copies()[rows[0]] * (numerator - logSums[cases]);
  }

  private static double byRecursion(ConditionalLogistic.Members data, int item, double[] slopes) {
    return IntStream.of(data.set())
        .distinct()
        .mapToObj(
            set ->
                IntStream.range(0, data.set().length)
                    .filter(i -> data.set()[i] == set && data.item()[i] == item)
                    .toArray())
        .mapToDouble(rows -> byRecursion(data, rows, slopes))
        .sum();
  }

  private static void assertAsRecursion(Rng rng, int sets, int meanRows, double spread) {
    ConditionalLogistic.Members data = sets(rng, sets, meanRows);
    double[][] slopes = CoxTest.slopes(rng, ITEMS, spread);
    double exact =
        IntStream.range(0, ITEMS).mapToDouble(i -> byRecursion(data, i, slopes[i])).sum();
    JointLikelihood joint = ConditionalLogistic.of(ITEMS, data).jointLikelihood(Monitor.NONE);
    assertEquals(exact, joint.value(new double[ITEMS], slopes), 1e-9 + 1e-12 * Math.abs(exact));
  }

  @Test
  void equalsTheRecursionInSetsOfAnySize() {
    for (int seed = 0; seed < 30; seed++) {
      assertAsRecursion(Rng.stream(seed, 0), 12, 1 + seed * seed / 4, 0.1 + seed % 3);
    }
  }

  /** The denominators here are near exp(1,000) and above, which no double holds. */
  @Test
  void neitherLargeSetsNorGreatRisksOverflow() {
    assertAsRecursion(Rng.stream(1, 1), 3, 2000, 1);
    for (int seed = 0; seed < 10; seed++) {
      assertAsRecursion(Rng.stream(seed, 2), 6, 5 + 20 * seed, 25);
    }
  }

  /** With no effect, the exposed cases of a two-by-two table are hypergeometric. */
  @Test
  void aTableOfManyPeopleHasTheHypergeometricMoments() {
    int exposed = 30_000;
    int people = 100_000;
    int cases = 20_000;
    int exposedCases = 6_100;
    ConditionalLogistic.Members table =
        new ConditionalLogistic.Members(
            new int[2],
            new double[][] {{1, 0}},
            new int[2],
            new double[] {exposedCases, cases - exposedCases},
            new double[] {exposed, people - exposed},
            new double[] {1, 1},
            new double[2]);
    JointLikelihood joint = ConditionalLogistic.of(1, table).jointLikelihood(Monitor.NONE);
    double[] none = {0};
    double[][] slopes = {{0}};
    double[][] gradient = {{0}};
    joint.gradient(none, slopes, none, gradient);
    HypergeometricDistribution law = new HypergeometricDistribution(null, people, exposed, cases);
    assertEquals(
        -CombinatoricsUtils.binomialCoefficientLog(people, cases), joint.value(none, slopes), 1e-7);
    assertEquals(exposedCases - law.getNumericalMean(), gradient[0][0], 1e-7);
    assertEquals(law.getNumericalVariance(), joint.curvature(none, slopes)[0].scatter[0], 1e-5);
  }
}
