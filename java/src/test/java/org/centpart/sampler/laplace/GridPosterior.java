package org.centpart.sampler.laplace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.model.RegressionData;
import org.centpart.partition.Partitions;
import org.centpart.prior.CenteredPrior;
import org.centpart.sampler.Draw;
import org.centpart.sampler.LogisticSpec;

/**
 * The posterior of any logistic model of two or three items, with one clustered term and at most
 * one common one, by the trapezoid rule over all its parameters at once.
 */
final class GridPosterior {
  private static final int NODES = 15;
  private static final int SCALES = 60;

  private final LogisticSpec spec;
  private final RegressionData data;
  private final int items;
  private final List<int[]> partitions = new ArrayList<>();
  private final double[] slopes;
  private final double[] intercepts;
  private final double[] commons;

  /** A hierarchical prior needs many slope nodes, since its scale can be small. */
  GridPosterior(LogisticSpec spec, int slopeNodes) {
    this.spec = spec;
    data = spec.data();
    items = data.items();
    Partitions.forEach(items, labels -> partitions.add(labels.clone()));
    slopes = grid(0, 4, slopeNodes);
    intercepts = grid(spec.priors().interceptMean(), 2.6, NODES);
    commons = data.commonTerms() == 0 ? new double[1] : grid(0, 2.6, NODES);
  }

  private static double[] grid(double center, double reach, int nodes) {
    double[] grid = new double[nodes];
    Arrays.setAll(grid, k -> center + reach * (2.0 * k / (nodes - 1) - 1));
    return grid;
  }

  /** What is compared: the partition, and the first two moments of one parameter of each kind. */
  double[] features(Draw draw) {
    double[] hyper = spec.priors().hierarchical() ? draw.hyperparameters() : new double[2];
    double[] values = new double[partitions.size() + 12];
    for (int p = 0; p < partitions.size(); p++) {
      values[p] = Arrays.equals(partitions.get(p), draw.labels()) ? 1 : 0;
    }
    double[] parameters = {
      draw.coefficients()[0][0],
      draw.coefficients()[draw.labels()[items - 1]][0],
      draw.intercepts()[items - 1],
      draw.common().length == 0 ? 0 : draw.common()[0],
      hyper[0],
      hyper[1]
    };
    for (int j = 0; j < parameters.length; j++) {
      values[partitions.size() + 2 * j] = parameters[j];
      values[partitions.size() + 2 * j + 1] = parameters[j] * parameters[j];
    }
    return values;
  }

  double[] expectations(CenteredPrior prior) {
    double[] sums = new double[partitions.size() + 12];
    for (int p = 0; p < partitions.size(); p++) {
      int[] labels = partitions.get(p);
      int[] at = new int[Partitions.clusters(labels)];
      do {
        double[] own = Arrays.stream(labels).mapToDouble(k -> slopes[at[k]]).toArray();
        double[] below = integrateOthers(own);
        double[] above = slopePrior(at);
        double mass = Math.exp(prior.logDensity(labels)) * below[0] * above[0];
        sums[p] += mass;
        double last = own[items - 1];
        double[] moments = {own[0], own[0] * own[0], last, last * last};
        for (int j = 0; j < 4; j++) {
          sums[partitions.size() + j] += mass * moments[j];
          sums[partitions.size() + 4 + j] += mass * below[j + 1] / below[0];
          sums[partitions.size() + 8 + j] += mass * above[j + 1] / above[0];
        }
      } while (advance(at, slopes.length));
    }
    double total = Arrays.stream(sums, 0, partitions.size()).sum();
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }

  private static boolean advance(int[] digits, int base) {
    for (int k = 0; k < digits.length; k++) {
      if (++digits[k] < base) {
        return true;
      }
      digits[k] = 0;
    }
    return false;
  }

  private static double kernel(double x, double mean, double precision) {
    return Math.exp(-precision * (x - mean) * (x - mean) / 2);
  }

  private static void addMoments(double[] sums, double mass, double x, double y) {
    sums[0] += mass;
    sums[1] += mass * x;
    sums[2] += mass * x * x;
    sums[3] += mass * y;
    sums[4] += mass * y * y;
  }

  /** The prior mass of the clusters' nodes, with the moments of the mean and the scale. */
  private double[] slopePrior(int[] at) {
    double center = spec.priors().coefficients().mean()[0];
    double precision = spec.priors().coefficients().precision()[0][0];
    double[] sums = new double[5];
    if (!spec.priors().hierarchical()) {
      sums[0] = nodeMass(at, center, precision);
      return sums;
    }
    for (double mean : slopes) {
      for (int s = 0; s < SCALES; s++) {
        double standard = 5 * (s + 0.5) / SCALES;
        double scale = standard * spec.priors().hierarchicalScale();
        double mass = kernel(mean, center, precision) * kernel(standard, 0, 1);
        addMoments(sums, mass * nodeMass(at, mean, 1 / (scale * scale)), mean, scale);
      }
    }
    return sums;
  }

  /** A normal narrower than the grid's step is normalised on the grid. */
  private double nodeMass(int[] at, double mean, double precision) {
    double step = slopes[1] - slopes[0];
    double total = Math.sqrt(2 * Math.PI / precision) / step;
    if (total < 2.5) {
      total = 1;
      for (int k = 1; k < 7; k++) {
        total += 2 * kernel(k * step, 0, precision);
      }
    }
    double mass = 1;
    for (int node : at) {
      mass *= kernel(slopes[node], mean, precision) / total;
    }
    return mass;
  }

  /** The likelihood of the items' slopes, with the moments of an intercept and the common term. */
  private double[] integrateOthers(double[] own) {
    double[] scales = Arrays.stream(intercepts).map(Math::exp).toArray();
    double[] masses =
        Arrays.stream(intercepts)
            .map(
                a ->
                    kernel(a, spec.priors().interceptMean(), 1 / spec.priors().interceptVariance()))
            .toArray();
    double[] sums = new double[5];
    double[][] odds = new double[data.rows()][items];
    for (double common : commons) {
      double commonMass = 1;
      for (int r = 0; r < data.rows(); r++) {
        double known = data.offset()[r] + (common == 0 ? 0 : common * data.columns()[1][r]);
        double x = data.columns()[0][r];
        Arrays.setAll(odds[r], item -> Math.exp(known + own[item] * x));
      }
      if (commons.length > 1) {
        commonMass =
            kernel(
                common, spec.priors().common().mean()[0], spec.priors().common().precision()[0][0]);
      }
      int[] at = new int[items];
      do {
        double mass = commonMass * likelihood(odds, scales, at);
        for (int node : at) {
          mass *= masses[node];
        }
        addMoments(sums, mass, intercepts[at[items - 1]], common);
      } while (advance(at, NODES));
    }
    return sums;
  }

  /** The rows are cases or shared controls, with whole weights. */
  private double likelihood(double[][] odds, double[] scales, int[] at) {
    boolean multinomial = spec.multinomial();
    double above = 1;
    double below = 1;
    for (int r = 0; r < odds.length; r++) {
      int item = data.item()[r];
      double denominator = 1;
      for (int other = 0; other < items; other++) {
        double value = odds[r][other] * scales[at[other]];
        if (multinomial) {
          denominator += value;
        } else if (item == other || item == RegressionData.CONTROL) {
          denominator *= 1 + value;
        }
      }
      for (int copy = 0; copy < data.weights()[r]; copy++) {
        above *= item == RegressionData.CONTROL ? 1 : odds[r][item] * scales[at[item]];
        below *= denominator;
      }
    }
    return above / below;
  }
}
