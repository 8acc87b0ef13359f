package org.centpart.sampler.gibbs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each comparison allows 4.5 standard errors; together they fail falsely once in 500 seeds. */
class PolyaGammaTest {
  private static final double ERRORS = 4.5;

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-300, 1e-8, 0.5, -1.99, 2, 7, -50, 1e3, 1e8})
  void momentsAndLaplaceTransformMatch(double tilt) {
    double c = Math.abs(tilt);
    double unitMean = c < 1e-4 ? 0.25 : Math.tanh(c / 2) / (2 * c);
    double unitVariance =
        c < 1e-4
            ? 1.0 / 24
            : (2 * Math.tanh(c / 2) - c / Math.pow(Math.cosh(c / 2), 2)) / (4 * c * c * c);
    Rng rng = Rng.stream(1, 0);
    for (double shape : new double[] {0.05, 0.7, 1, 3.5}) {
      double mean = shape * unitMean;
      SummaryStatistics first = new SummaryStatistics();
      SummaryStatistics second = new SummaryStatistics();
      SummaryStatistics transform = new SummaryStatistics();
      for (int i = 0; i < 100_000; i++) {
        double x = PolyaGamma.draw(shape, tilt, rng);
        first.addValue(x);
        second.addValue((x - mean) * (x - mean));
        transform.addValue(Math.exp(-x / mean));
      }
      assertMean(mean, first);
      assertMean(shape * unitVariance, second);
      double root = Math.sqrt(c * c + 2 / mean);
      double logRatio =
          -1 / (mean * (c + root)) + Math.log1p(Math.exp(-c)) - Math.log1p(Math.exp(-root));
      assertMean(Math.exp(shape * logRatio), transform);
    }
  }

  private static void assertMean(double expected, SummaryStatistics sample) {
    double error = sample.getStandardDeviation() / Math.sqrt((double) sample.getN());
    assertEquals(expected, sample.getMean(), ERRORS * error);
  }

  @ParameterizedTest
  @CsvSource({"1,0", "1,1e-9", "1,1.9", "1,2.1", "1,20", "0.1,0", "0.5,1", "0.99,5", "2.5,0.3"})
  void distributionMatches(double shape, double tilt) {
    double[] draws = sorted(shape, tilt, 400_000);
    for (double p : new double[] {0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999}) {
      double x = draws[(int) (p * draws.length)];
      assertEquals(p, cdf(shape, tilt, x), ERRORS * Math.sqrt(p * (1 - p) / draws.length));
    }
  }

  /**
   * The envelope is within 0.6% of the density, and only near the join can a test tell them apart.
   */
  @Test
  void theSeriesCorrectsTheEnvelopeAtItsJoin() {
    Rng rng = Rng.stream(3, 0);
    int draws = 30_000_000;
    int inside = 0;
    for (int i = 0; i < draws; i++) {
      double x = PolyaGamma.draw(1, 0, rng);
      inside += x > 0.13 && x < 0.19 ? 1 : 0;
    }
    double p = cdf(1, 0, 0.19) - cdf(1, 0, 0.13);
    assertEquals(p, (double) inside / draws, ERRORS * Math.sqrt(p * (1 - p) / draws));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e10, -1e20})
  void hugeTiltsGiveTheNormalLimit(double tilt) {
    double c = Math.abs(tilt);
    double[] draws = sorted(1, tilt, 100_000);
    for (double p : new double[] {0.01, 0.2, 0.5, 0.8, 0.99}) {
      double z = (2 * c * draws[(int) (p * draws.length)] - 1) * Math.sqrt(c / 2);
      assertEquals(p, normalCdf(z), ERRORS * Math.sqrt(p * (1 - p) / draws.length));
    }
  }

  @Test
  void degenerateArgumentsEnd() {
    Rng rng = Rng.stream(1, 0);
    assertEquals(0, PolyaGamma.draw(0, 1, rng));
    assertEquals(0, PolyaGamma.draw(1, Double.POSITIVE_INFINITY, rng));
    assertEquals(0.5, PolyaGamma.draw(1, 1e300, rng) * 1e300, 1e-12);
    assertThrows(IllegalArgumentException.class, () -> PolyaGamma.draw(1, Double.NaN, rng));
  }

  @Property(seed = "1", tries = 500)
  void drawsArePositiveAndIgnoreTheTiltsSign(
      @ForAll @DoubleRange(min = 0.01, max = 30) double shape,
      @ForAll @DoubleRange(min = -300, max = 300) double exponent,
      @ForAll long seed) {
    double tilt = Math.pow(10, exponent);
    double x = PolyaGamma.draw(shape, tilt, Rng.stream(seed, 0));
    assertTrue(x > 0 && Double.isFinite(x));
    assertEquals(x, PolyaGamma.draw(shape, -tilt, Rng.stream(seed, 0)));
  }

  private static double[] sorted(double shape, double tilt, int count) {
    Rng rng = Rng.stream(2, 0);
    double[] draws = new double[count];
    Arrays.setAll(draws, i -> PolyaGamma.draw(shape, tilt, rng));
    Arrays.sort(draws);
    return draws;
  }

  /** The density's series, integrated term by term into inverse Gaussian distribution functions. */
  private static double cdf(double shape, double tilt, double omega) {
    double z = tilt / 2;
    double root = Math.sqrt(4 * omega);
    double sum = 0;
    double binomial = 1;
    for (int n = 0; n < 30; n++) {
      double a = 2 * n + shape;
      sum +=
          binomial
              * (Math.exp(-a * z) * normalCdf(z * root - a / root)
                  + Math.exp(a * z) * normalCdf(-z * root - a / root));
      binomial *= -(n + shape) / (n + 1);
    }
    return Math.pow(2 * Math.cosh(z), shape) * sum;
  }

  private static double normalCdf(double x) {
    return 0.5 * Erf.erfc(-x / Math.sqrt(2));
  }
}
