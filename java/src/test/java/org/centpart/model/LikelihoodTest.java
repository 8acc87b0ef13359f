package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** Sets every storage of a column, and every kernel, against one plain loop over the rows. */
class LikelihoodTest {
  private static final int ITEMS = 4;
  private static final int[] CLUSTER = {0, 2, 3};

  /** A random mix of dense, sparse, binary and constant columns, with repeated rows. */
  private static RegressionData data(Rng rng, boolean controls) {
    int rows = 1 + rng.nextInt(1500);
    int onlyKind = rng.nextInt(6);
    double[][] columns = new double[rng.nextInt(30)][rows];
    for (double[] column : columns) {
      int kind = onlyKind < 3 ? onlyKind : rng.nextInt(4);
      double usual = rng.nextInt(3);
      double share = kind == 1 ? 0.08 : rng.uniform();
      Arrays.setAll(
          column,
          r ->
              switch (kind) {
                case 0 -> usual + rng.normal();
                case 1 -> rng.uniform() < share ? rng.normal() : usual;
                case 2 -> rng.uniform() < share ? usual - 1.5 : usual;
                default -> usual;
              });
    }
    int[] item =
        IntStream.range(0, rows)
            .map(r -> controls && r % 4 > 0 ? -1 : rng.nextInt(ITEMS))
            .toArray();
    double[][] rest = new double[4][rows];
    boolean weighted = rng.uniform() < 0.5;
    boolean offset = rng.uniform() < 0.3;
    Arrays.setAll(rest[1], r -> controls ? 1 : rng.nextInt(4));
    Arrays.setAll(
        rest[0], r -> controls ? (item[r] < 0 ? 0 : 1) : rng.nextInt((int) rest[1][r] + 1));
    Arrays.setAll(rest[2], r -> weighted ? rng.nextInt(4) / 2.0 : 1);
    Arrays.setAll(rest[3], r -> offset ? rng.normal() : 0);
    return new RegressionData(ITEMS, item, columns, 0, rest[0], rest[1], rest[2], rest[3]);
  }

  private static double[] normals(Rng rng, int n, double scale) {
    return IntStream.range(0, n).mapToDouble(j -> scale * rng.normal()).toArray();
  }

  /** The value, its gradient by intercept and by slope, and the sum of the terms' sizes. */
  private static double[] plain(
      RegressionData data, boolean poisson, double[] levels, double[] slopes) {
    double[] out = new double[2 + levels.length + slopes.length];
    for (int k = 0; k < levels.length; k++) {
      for (int r = 0; r < data.rows(); r++) {
        if (!poisson && data.item()[r] >= 0 && data.item()[r] != CLUSTER[k]) {
          continue;
        }
        double linear = levels[k] + data.offset()[r];
        for (int j = 0; j < slopes.length; j++) {
          linear += slopes[j] * data.columns()[j][r];
        }
        double events = data.item()[r] == CLUSTER[k] ? data.weights()[r] * data.response()[r] : 0;
        double trials = data.weights()[r] * data.trials()[r];
        double softplus = Math.max(linear, 0) + Math.log1p(Math.exp(-Math.abs(linear)));
        double normalizer = trials * (poisson ? Math.exp(linear) : softplus);
        double residual = events - trials * Math.exp(poisson ? linear : linear - softplus);
        out[0] += events * linear - normalizer;
        out[1 + k] += residual;
        for (int j = 0; j < slopes.length; j++) {
          out[1 + levels.length + j] += residual * data.columns()[j][r];
        }
        out[out.length - 1] += 1 + Math.abs(events * linear) + normalizer;
      }
    }
    return out;
  }

  /** The largest scale gives linear predictors in the thousands, whose odds overflow. */
  @Property(seed = "1", tries = 600)
  void agreesWithAPlainLoop(@ForAll long seed, @ForAll @IntRange(max = 2) int layout) {
    Rng rng = Rng.stream(seed, layout);
    boolean poisson = layout == 2;
    RegressionData data = data(rng, layout > 0);
    double[] scales = {0.2, 2, 8, 60, 1000};
    double[] slopes = normals(rng, data.terms(), scales[rng.nextInt(poisson ? 3 : 5)]);
    double[] levels = normals(rng, CLUSTER.length, scales[rng.nextInt(poisson ? 3 : 5)]);
    Design design = new Design(data, poisson ? Link.LOG : Link.LOGIT, poisson);
    Likelihood likelihood = new Likelihood(design);
    double[] expected = plain(data, poisson, levels, slopes);
    double tolerance = 1e-11 * (1 + expected[expected.length - 1]);
    assertEquals(
        expected[0], likelihood.value(CLUSTER, levels, slopes, design.sharedWeights()), tolerance);
    double[] byLevel = new double[levels.length];
    double[] bySlope = new double[slopes.length];
    likelihood.gradient(CLUSTER, levels, slopes, design.sharedWeights(), byLevel, bySlope);
    for (int j = 0; j < levels.length + slopes.length; j++) {
      double actual = j < levels.length ? byLevel[j] : bySlope[j - levels.length];
      assertEquals(expected[1 + j], actual, tolerance);
    }
  }

  @Property(seed = "1", tries = 100)
  void curvatureIsTheGradientsDerivative(@ForAll long seed, @ForAll @IntRange(max = 2) int layout) {
    Rng rng = Rng.stream(seed, layout);
    RegressionData data = data(rng, layout > 0);
    int terms = data.terms();
    double[] slopes = normals(rng, terms, 0.1);
    double[] levels = normals(rng, CLUSTER.length, 1);
    Design design = new Design(data, layout == 2 ? Link.LOG : Link.LOGIT, layout == 2);
    Derivatives at =
        new Curvature(design, Monitor.NONE)
            .at(CLUSTER, levels, slopes, design.sharedWeights(), true);
    double step = 1e-5;
    for (int j = 0; j < terms; j++) {
      slopes[j] += step;
      double[] up = plain(data, layout == 2, levels, slopes);
      slopes[j] -= 2 * step;
      double[] down = plain(data, layout == 2, levels, slopes);
      slopes[j] += step;
      double tolerance = 1e-6 * (1 + up[up.length - 1]);
      for (int i = 0; i <= j; i++) {
        double second = at.scatter[Cholesky.size(j) + i];
        for (int k = 0; k < levels.length; k++) {
          second += at.information[k] * at.centroids[k][i] * at.centroids[k][j];
        }
        int place = 1 + levels.length + i;
        assertEquals((down[place] - up[place]) / (2 * step), second, tolerance);
      }
    }
  }

  @Property(seed = "1", tries = 50)
  void theVectorExponentialKeepsTwelveDigits(@ForAll long seed) {
    Rng rng = Rng.stream(seed, 0);
    double[] x = new double[200];
    Arrays.setAll(x, j -> Kernels.EXP_RANGE * (j < 2 ? 2 * j - 1 : 2 * rng.uniform() - 1));
    double[] y = x.clone();
    Kernels.exp(y, y.length);
    for (int j = 0; j < x.length; j++) {
      assertEquals(1, y[j] / Math.exp(x[j]), 1e-12);
    }
  }
}
