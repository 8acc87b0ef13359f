package org.centpart.sampler.laplace;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.centpart.model.ModelSpec;
import org.centpart.model.RegressionData;
import org.centpart.partition.Partitions;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.LaplaceSampler;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Posteriors that stall simpler samplers. Each is set against quadrature, and must also mix: the
 * standard error may not exceed that of a stated number of independent draws.
 */
class HardCasesTest {
  private static double[] assertMeans(
      ModelSpec spec,
      CenteredPrior prior,
      Function<Draw, double[]> features,
      double[] expected,
      int draws) {
    Chain chain =
        LaplaceSampler.of(spec)
            .chain(prior, new int[prior.items()], 200, Rng.stream(1, 0), 1 << 24, Monitor.NONE);
    return ChainChecks.assertMeans(chain, features, expected, draws);
  }

  private static void assertMixes(double error, double variance, int draws) {
    double effective = variance / (error * error);
    assertTrue(effective > draws / 10.0, "only " + effective + " effective draws of " + draws);
  }

  @Test
  void aRareItemAmongNinetyCovariatesStandsAloneHalfTheTime() {
    double[] both = StrataPosterior.cluster(true, true);
    double[] common = StrataPosterior.cluster(true, false);
    double[] rare = StrataPosterior.cluster(false, true);
    // Under the DP the prior odds of two items' being apart are alpha.
    double alpha = Math.exp(both[0] - common[0] - rare[0]);
    double[] errors =
        assertMeans(
            StrataPosterior.spec(),
            CenteredPrior.of(Base.dirichletProcess(alpha), new int[2], 0),
            draw ->
                new double[] {
                  draw.labels()[1], draw.coefficients()[draw.labels()[1]][0], draw.intercepts()[1]
                },
            new double[] {0.5, (both[1] + rare[1]) / 2, (both[2] + rare[2]) / 2},
            4000);
    assertMixes(errors[0], 0.25, 4000);
  }

  /** Each item has a row of counts for each value of the covariate, which is copied. */
  private static RegressionData counts(
      int items, double[] x, double[] events, int trials, int copies) {
    int[] item = IntStream.range(0, items * x.length).map(row -> row / x.length).toArray();
    double[][] columns = new double[copies][item.length];
    double[] response = new double[item.length];
    Arrays.setAll(response, row -> events[row % x.length]);
    for (double[] column : columns) {
      Arrays.setAll(column, row -> x[row % x.length]);
    }
    RegressionData data = RegressionData.of(items, item, columns, response);
    double[] sizes = new double[item.length];
    Arrays.fill(sizes, trials);
    return new RegressionData(
        items, item, columns, 0, response, sizes, data.weights(), data.offset());
  }

  private static double integrate(DoubleUnaryOperator f, double reach, int nodes) {
    double step = 2 * reach / nodes;
    return step
        * IntStream.rangeClosed(0, nodes).mapToDouble(k -> f.applyAsDouble(k * step - reach)).sum();
  }

  private static double normal(double x, double variance) {
    return Math.exp(-x * x / variance / 2) / Math.sqrt(2 * Math.PI * variance);
  }

  /** One item's likelihood of a slope, under an intercept of variance 1. */
  private static double likelihood(double[] x, double[] events, int trials, double slope) {
    return integrate(
        level -> {
          double sum = 0;
          for (int r = 0; r < x.length; r++) {
            double linear = level + slope * x[r];
            sum -= events[r] * softplus(-linear) + (trials - events[r]) * softplus(linear);
          }
          return Math.exp(sum) * normal(level, 1);
        },
        7,
        70);
  }

  private static double softplus(double x) {
    return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  @Test
  void crossesBetweenTwoPartitionsThatNoSingleMoveJoins() {
    double[] x = {-1, 1};
    double[] events = {3, 7};
    double variance = 1e10;
    // A vague prior makes a second cluster costly, and psi repays that for the center alone.
    double[] evidence = new double[7];
    Arrays.setAll(
        evidence,
        size ->
            integrate(
                b -> Math.pow(likelihood(x, events, 10, b), size) * normal(b, variance), 6, 240));
    int[] center = {0, 0, 0, 1, 1, 1};
    double psi = Math.log(evidence[6] / (evidence[3] * evidence[3]));
    CenteredPrior prior = CenteredPrior.of(Base.uniform(), center, psi);
    List<int[]> partitions = new ArrayList<>();
    Partitions.forEach(6, labels -> partitions.add(labels.clone()));
    Function<int[], Double> weight =
        labels ->
            Arrays.stream(Partitions.sizes(labels))
                .mapToDouble(size -> evidence[size])
                .reduce(Math.exp(prior.logDensity(labels)), (a, b) -> a * b);
    double total = partitions.stream().mapToDouble(weight::apply).sum();
    double[] expected = {weight.apply(center) / total, weight.apply(new int[6]) / total};
    assertTrue(expected[0] > 0.499 && expected[1] > 0.499, "the other partitions are negligible");
    double[] errors =
        assertMeans(
            ModelSpec.logistic(counts(6, x, events, 10, 1), 1, variance),
            prior,
            draw ->
                new double[] {
                  Arrays.equals(draw.labels(), center) ? 1 : 0,
                  draw.coefficients().length == 1 ? 1 : 0
                },
            expected,
            20_000);
    assertMixes(errors[0], 0.25, 20_000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 100, 1e4})
  void samplesASlopeThatSeparatesTheData(double variance) {
    assertCopies(new double[] {-1, 1}, new double[] {0, 8}, variance, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 1e6})
  void samplesCollinearColumns(double variance) {
    assertCopies(new double[] {-1, 0.5, 2}, new double[] {1, 2, 6}, variance, 2);
  }

  @Test
  void samplesMoreCovariatesThanCases() {
    assertCopies(new double[] {-1, 0.5, 2}, new double[] {0, 1, 2}, 2, 40);
  }

  /**
   * Two like items, with copies of one column. The data see only the sum of the slopes, and their
   * differences keep their prior.
   */
  private static void assertCopies(double[] x, double[] events, double variance, int copies) {
    double spread = copies * variance;
    double reach = copies == 1 ? 7 * Math.sqrt(variance) : 12;
    double[][] moments = new double[3][3];
    for (int size = 1; size <= 2; size++) {
      for (int power = 0; power < 3; power++) {
        int s = size;
        int k = power;
        moments[size][power] =
            integrate(
                b -> Math.pow(likelihood(x, events, 8, b), s) * normal(b, spread) * Math.pow(b, k),
                reach,
                (int) (10 * reach));
      }
    }
    double apart = moments[1][0] * moments[1][0];
    double total = apart + moments[2][0];
    double mean = (moments[1][1] * moments[1][0] + moments[2][1]) / total;
    double square = (moments[1][2] * moments[1][0] + moments[2][2]) / total;
    double[] errors =
        assertMeans(
            ModelSpec.logistic(counts(2, x, events, 8, copies), 1, variance),
            CenteredPrior.of(Base.uniform(), new int[2], 0),
            draw -> {
              double[] slopes = draw.coefficients()[0];
              double sum = Arrays.stream(slopes).sum();
              double difference = slopes[0] - slopes[copies - 1];
              return new double[] {sum, sum * sum, difference * difference, draw.labels()[1]};
            },
            new double[] {mean, square, copies == 1 ? 0 : 2 * variance, apart / total},
            20_000);
    assertMixes(errors[0], square - mean * mean, 20_000);
  }
}
