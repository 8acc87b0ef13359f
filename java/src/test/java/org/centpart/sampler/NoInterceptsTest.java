package org.centpart.sampler;

import java.util.Arrays;
import java.util.stream.Stream;
import org.centpart.model.ClusterLikelihood;
import org.centpart.model.Family;
import org.centpart.model.FamilyList;
import org.centpart.model.Kernels;
import org.centpart.model.ModelSpec;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.partition.Partitions;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The Laplace sampler against quadrature, on each family that has no intercepts. The first column
 * is clustered, the second is common, and a prior of negligible variance holds any others at 0.
 */
class NoInterceptsTest {
  private static final int NODES = 81;
  private static final double VARIANCE = 0.25;

  static Stream<String> names() {
    return FamilyList.examples().keySet().stream()
        .filter(name -> !example(name).hasIntercepts() && example(name).independentItems());
  }

  private static Family example(String name) {
    return FamilyList.examples().get(name).apply(Rng.stream(1, 0));
  }

  private static double node(int index) {
    return 0.06 * (index - 0.5 * (NODES - 1));
  }

  private static double priorMass(int index) {
    double x = node(index);
    return 0.06 * Math.exp(-x * x / VARIANCE / 2) / Math.sqrt(2 * Math.PI * VARIANCE);
  }

  private static double[] features(int[] labels, double slope, double square, double common) {
    return new double[] {
      labels[1], Partitions.clusters(labels), slope, square, common, common * common
    };
  }

  @ParameterizedTest
  @MethodSource("names")
  void matchesQuadratureWithACommonTerm(String name) {
    Family family = example(name);
    NormalPrior common = NormalPrior.isotropic(family.columns() - 1, 0, 1e-12);
    common.precision()[0][0] = 1 / VARIANCE;
    ParameterPriors priors =
        new ParameterPriors(false, 0, 1, NormalPrior.isotropic(1, 0, VARIANCE), 0, common);
    int[] start = new int[family.items()];
    CenteredPrior prior = CenteredPrior.of(Base.dirichletProcess(1), start, 0.3);
    Chain chain =
        LaplaceSampler.of(new ModelSpec(family, priors))
            .chain(prior, start, 200, Rng.stream(1, 0), 1 << 24, Monitor.NONE);
    ChainChecks.assertMeans(
        chain,
        draw -> {
          double slope = draw.coefficients()[0][0];
          return features(draw.labels(), slope, slope * slope, draw.common()[0]);
        },
        expectations(family, prior),
        10_000);
  }

  private static double[] expectations(Family family, CenteredPrior prior) {
    double[] sums = new double[6];
    double[] total = new double[1];
    for (int c = 0; c < NODES; c++) {
      int common = c;
      double[][] likelihoods = likelihoods(family, node(common));
      Partitions.forEach(
          family.items(),
          labels -> {
            double mass = priorMass(common) * Math.exp(prior.logDensity(labels));
            for (int k = 0; k < Partitions.clusters(labels); k++) {
              mass *= moment(likelihoods, labels, k, 0);
            }
            double evidence = moment(likelihoods, labels, 0, 0) + Double.MIN_NORMAL;
            double slope = moment(likelihoods, labels, 0, 1) / evidence;
            double square = moment(likelihoods, labels, 0, 2) / evidence;
            Kernels.addScaled(mass, features(labels, slope, square, node(common)), sums, 6);
            total[0] += mass;
          });
    }
    return Arrays.stream(sums).map(sum -> sum / total[0]).toArray();
  }

  /** Each item's likelihood at each node of its slope, over that at 0. */
  private static double[][] likelihoods(Family family, double common) {
    ClusterLikelihood likelihood = family.clusterLikelihood(Monitor.NONE);
    double[][] table = new double[family.items()][NODES];
    for (int item = 0; item < table.length; item++) {
      int[] items = {item};
      double[] slopes = new double[family.columns()];
      double atZero = likelihood.value(items, new double[1], slopes);
      slopes[1] = common;
      for (int b = 0; b < NODES; b++) {
        slopes[0] = node(b);
        table[item][b] = Math.exp(likelihood.value(items, new double[1], slopes) - atZero);
      }
    }
    return table;
  }

  private static double moment(double[][] likelihoods, int[] labels, int cluster, int power) {
    double sum = 0;
    for (int b = 0; b < NODES; b++) {
      double mass = priorMass(b) * Math.pow(node(b), power);
      for (int item = 0; item < labels.length; item++) {
        mass *= labels[item] == cluster ? likelihoods[item][b] : 1;
      }
      sum += mass;
    }
    return sum;
  }
}
