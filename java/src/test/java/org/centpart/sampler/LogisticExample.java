package org.centpart.sampler;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.sampler.gibbs.ChainChecks;

/** Five items with one covariate and few rows, and their posterior by quadrature. */
final class LogisticExample {
  private static final double SLOPE_MEAN = 0.3;
  private static final double SLOPE_VARIANCE = 1.5;
  private static final double INTERCEPT_MEAN = -0.5;
  private static final double INTERCEPT_VARIANCE = 2;

  /** The quadrature runs over -9 to 9 in steps of this length. */
  private static final double STEP = 0.15;

  private static final int NODES = 121;
  static final CenteredPrior DP =
      CenteredPrior.of(Base.dirichletProcess(1), new int[] {0, 0, 1, 1, 2}, 1);

  private LogisticExample() {}

  /** Counts, offsets, and weights that are whole, fractional and 0. Item 3 has no events. */
  static RegressionData stacked() {
    return new RegressionData(
        ITEMS,
        new int[] {0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 2},
        new double[][] {{-1, 0, -1, 0.5, 0, 1, 2, 1.5, -1, 1, 3, 1}},
        0,
        new double[] {0, 1, 3, 0, 1, 3, 1, 0, 0, 1, 0, 0},
        new double[] {3, 2, 3, 1, 1, 4, 1, 2, 2, 3, 5, 0},
        new double[] {1, 0.4, 1, 1, 2, 1, 1, 1.3, 1, 1, 0, 1},
        new double[] {0, 0.5, 0, -1, 0.2, 0, 0, 0.7, 0, -0.4, 0, 0});
  }

  static RegressionData shared() {
    double[] ones = new double[12];
    Arrays.fill(ones, 1);
    return new RegressionData(
        ITEMS,
        new int[] {-1, 0, 0, 1, -1, 2, 2, 3, -1, 4, 4, -1},
        new double[][] {{0, 2, 1, 1.5, 1, -1, -2, 0, -1, 1, -1, 0.5}},
        0,
        new double[] {0, 1, 1, 1, 0, 1, 1, 1, 0, 1, 1, 0},
        ones,
        new double[] {2, 1, 1, 1, 0.5, 1, 2, 1, 1, 1, 1, 1},
        new double[] {0.4, 0, 0, 0.3, -0.6, 0, 0, 0, 0, 0, 1, 0});
  }

  static LogisticSpec spec(RegressionData data, boolean clusterIntercept) {
    return spec(/* multinomial= */ false, data, clusterIntercept, 0);
  }

  static LogisticSpec spec(
      boolean multinomial, RegressionData data, boolean clusterIntercept, double scale) {
    NormalPrior slopes = NormalPrior.isotropic(data.terms(), SLOPE_MEAN, SLOPE_VARIANCE);
    NormalPrior common = NormalPrior.isotropic(data.commonTerms(), 0, 1);
    return new LogisticSpec(
        multinomial,
        data,
        new ParameterPriors(
            clusterIntercept, INTERCEPT_MEAN, INTERCEPT_VARIANCE, slopes, scale, common));
  }

  /** Sets a sampler against quadrature. */
  static void assertExact(Sampler sampler, LogisticSpec spec, CenteredPrior prior) {
    double[][][] likelihoods = new double[ITEMS][NODES][NODES];
    for (int item = 0; item < ITEMS; item++) {
      for (int b = 0; b < NODES; b++) {
        for (int a = 0; a < NODES; a++) {
          likelihoods[item][b][a] = Math.exp(logLikelihood(spec.data(), item, node(b), node(a)));
        }
      }
    }
    ChainChecks.assertExact(
        sampler,
        prior,
        members -> integrate(likelihoods, members, spec.priors().clusterIntercept()),
        40_000);
  }

  private static double node(int index) {
    return STEP * (index - 0.5 * (NODES - 1));
  }

  private static double density(double x, double mean, double variance) {
    return Math.exp(-0.5 * (x - mean) * (x - mean) / variance) / Math.sqrt(2 * Math.PI * variance);
  }

  private static double logLikelihood(RegressionData data, int item, double slope, double level) {
    double sum = 0;
    for (int r = 0; r < data.rows(); r++) {
      if (data.item()[r] == item || data.item()[r] == RegressionData.CONTROL) {
        double t = level + slope * data.columns()[0][r] + data.offset()[r];
        sum +=
            data.weights()[r]
                * (data.response()[r] * t - data.trials()[r] * Math.log1p(Math.exp(t)));
      }
    }
    return sum;
  }

  private static ChainChecks.Exact integrate(double[][][] likelihoods, int members, boolean one) {
    double[] interceptMass = new double[NODES];
    Arrays.setAll(interceptMass, a -> STEP * density(node(a), INTERCEPT_MEAN, INTERCEPT_VARIANCE));
    double[][] means = new double[ITEMS][];
    double evidence = 0;
    for (int item = 0; item < ITEMS; item++) {
      if ((members >> item & 1) == 0) {
        continue;
      }
      double[] sums = ChainChecks.features(0, 0, 0);
      evidence = 0;
      for (int b = 0; b < NODES; b++) {
        double[] mass = interceptMass.clone();
        double factor = STEP * density(node(b), SLOPE_MEAN, SLOPE_VARIANCE);
        for (int other = 0; other < ITEMS; other++) {
          if ((members >> other & 1) == 1) {
            double marginal = 0;
            for (int a = 0; a < NODES; a++) {
              marginal += interceptMass[a] * likelihoods[other][b][a];
              mass[a] *= one || other == item ? likelihoods[other][b][a] : 1;
            }
            factor *= one || other == item ? 1 : marginal;
          }
        }
        for (int a = 0; a < NODES; a++) {
          evidence += factor * mass[a];
          double[] features = ChainChecks.features(node(b), node(a), 0);
          for (int j = 0; j < sums.length; j++) {
            sums[j] += factor * mass[a] * features[j];
          }
        }
      }
      double total = evidence;
      means[item] = Arrays.stream(sums).map(sum -> sum / total).toArray();
    }
    return new ChainChecks.Exact(Math.log(evidence), means);
  }

  /** Checks the log posterior of a sampler of the rows with shared controls. */
  static void assertLogPosterior(Sampler sampler) {
    Chain chain = ChainChecks.start(sampler, DP, 1, Monitor.NONE);
    double[] gaps = new double[100];
    for (int i = 0; i < gaps.length; i++) {
      chain.step(i);
      Draw draw = chain.draw();
      gaps[i] = DP.logDensity(draw.labels()) - draw.logPosterior();
      for (double[] slopes : draw.coefficients()) {
        gaps[i] += Math.log(density(slopes[0], SLOPE_MEAN, SLOPE_VARIANCE));
      }
      for (int item = 0; item < ITEMS; item++) {
        double level = draw.intercepts()[item];
        gaps[i] +=
            Math.log(density(level, INTERCEPT_MEAN, INTERCEPT_VARIANCE))
                + logLikelihood(shared(), item, draw.coefficients()[draw.labels()[item]][0], level);
      }
      assertEquals(gaps[0], gaps[i], 1e-9);
    }
  }
}
