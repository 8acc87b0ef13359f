package org.centpart.sampler.alike;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.centpart.model.JointLikelihood;
import org.centpart.model.NormalPrior;
import org.centpart.partition.Partitions;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Draw;

/**
 * The posterior means of an alike model with diagonal priors, from independent draws of the prior
 * weighted by the likelihood. It shares nothing with the sampler but the family.
 */
final class ImportancePosterior {
  private static final int BATCHES = 50;

  /** A t variable on 49 degrees of freedom passes this once in 130,000 tries. */
  private static final double ERRORS = 5;

  private final AlikeModel model;
  private final Rng rng = Rng.stream(7, 0);
  private final List<int[]> partitions = new ArrayList<>();
  private final double[] cumulative;
  private final double[] means;
  private final double[] variances;

  ImportancePosterior(AlikeModel model, CenteredPrior prior, int draws) {
    this.model = model;
    Partitions.forEach(model.items(), labels -> partitions.add(labels.clone()));
    cumulative = new double[partitions.size()];
    for (int k = 0; k < cumulative.length; k++) {
      cumulative[k] = Math.exp(prior.logDensity(partitions.get(k)));
    }
    Arrays.parallelPrefix(cumulative, Double::sum);
    JointLikelihood likelihood = model.family().jointLikelihood(Monitor.NONE);
    int size = features(drawPrior()).length;
    double[][] sums = new double[size][BATCHES];
    double[] totals = new double[BATCHES];
    double offset = logLikelihood(likelihood, drawPrior());
    double squares = 0;
    for (int s = 0; s < draws; s++) {
      Draw draw = drawPrior();
      double weight = Math.exp(logLikelihood(likelihood, draw) - offset);
      double[] values = features(draw);
      totals[s % BATCHES] += weight;
      squares += weight * weight;
      for (int j = 0; j < size; j++) {
        sums[j][s % BATCHES] += weight * values[j];
      }
    }
    double total = StatUtils.sum(totals);
    assertTrue(total * total / squares > 2000, "effective draws: " + total * total / squares);
    means = new double[size];
    variances = new double[size];
    for (int j = 0; j < size; j++) {
      means[j] = StatUtils.sum(sums[j]) / total;
      for (int b = 0; b < BATCHES; b++) {
        variances[j] += Math.pow((sums[j][b] - means[j] * totals[b]) / total, 2);
      }
    }
  }

  private double logLikelihood(JointLikelihood likelihood, Draw draw) {
    int terms = model.terms();
    double[][] slopes = new double[model.items()][model.family().columns()];
    for (int i = 0; i < slopes.length; i++) {
      System.arraycopy(draw.alike().itemCoefficients(), i * terms, slopes[i], 0, terms);
      System.arraycopy(draw.common(), 0, slopes[i], terms, draw.common().length);
    }
    return likelihood.value(Arrays.copyOf(draw.intercepts(), slopes.length), slopes);
  }

  private Draw drawPrior() {
    int terms = model.terms();
    double target = rng.uniform() * cumulative[cumulative.length - 1];
    int chosen = 0;
    while (cumulative[chosen] <= target) {
      chosen++;
    }
    int[] labels = partitions.get(chosen);
    double[] within = drawScales(model.within());
    double[] between = drawScales(model.between());
    double[] mean = drawNormal(model.mean());
    double[][] clusters = new double[Partitions.clusters(labels)][terms];
    for (double[] cluster : clusters) {
      Arrays.setAll(cluster, j -> mean[j] + between[j] * rng.normal());
    }
    double[] items = new double[labels.length * terms];
    Arrays.setAll(
        items, k -> clusters[labels[k / terms]][k % terms] + within[k % terms] * rng.normal());
    double[] intercepts = new double[model.family().hasIntercepts() ? labels.length : 0];
    double sd = Math.sqrt(model.interceptVariance());
    Arrays.setAll(intercepts, i -> model.interceptMean() + sd * rng.normal());
    double[] none = {};
    Draw.Alike alike = new Draw.Alike(items, mean, within, between);
    return new Draw(
        labels, clusters, intercepts, none, drawNormal(model.common()), none, 0, 0, 0, alike);
  }

  private double[] drawScales(double priorScale) {
    double overall = priorScale * Math.abs(rng.normal());
    double[] scales = new double[model.terms()];
    Arrays.setAll(scales, j -> overall * Math.exp(model.spread() * rng.normal()));
    return scales;
  }

  private double[] drawNormal(NormalPrior prior) {
    double[] x = new double[prior.size()];
    Arrays.setAll(x, j -> prior.mean()[j] + rng.normal() / Math.sqrt(prior.precision()[j][j]));
    return x;
  }

  /** Bounded functions of the parameters and their squares, the scales and the partition. */
  private static double[] features(Draw draw) {
    int[] labels = draw.labels();
    Draw.Alike alike = draw.alike();
    double[] slopes = alike.itemCoefficients();
    double[] first = draw.coefficients()[0];
    double[] departures = {
      slopes[0] - first[0], first[0] - alike.mean()[0], slopes[0] - slopes[first.length]
    };
    double[] values = new double[256];
    int count = 0;
    for (double[] part :
        List.of(slopes, first, draw.intercepts(), draw.common(), alike.mean(), departures)) {
      for (double value : part) {
        values[count++] = value / (1 + Math.abs(value));
        values[count++] = value * value / (1 + value * value);
      }
    }
    for (double[] scales : List.of(alike.within(), alike.between())) {
      for (double scale : scales) {
        values[count++] = scale / (scale + 0.3);
        values[count++] = 4 * scale * 0.3 / ((scale + 0.3) * (scale + 0.3));
      }
      double ratio = (scales[0] + 1e-9) / (scales[scales.length - 1] + 1e-9);
      values[count++] = Math.min(ratio, 1 / ratio);
    }
    for (int i = 0; i < labels.length; i++) {
      for (int k = 0; k < i; k++) {
        values[count++] = labels[i] == labels[k] ? 1 : 0;
      }
    }
    values[count++] = draw.coefficients().length;
    return Arrays.copyOf(values, count);
  }

  /** Compares a chain's means, after its warm-up. Its errors come from batch means. */
  void assertMatches(IntFunction<Draw> step, int warmup, int draws) {
    double[][] batches = new double[means.length][BATCHES];
    for (int i = -warmup; i < draws; i++) {
      double[] values = features(step.apply(i + warmup));
      for (int j = 0; j < values.length && i >= 0; j++) {
        batches[j][i / (draws / BATCHES)] += values[j] * BATCHES / draws;
      }
    }
    for (int j = 0; j < means.length; j++) {
      double error = Math.sqrt(variances[j] + StatUtils.variance(batches[j]) / BATCHES);
      assertEquals(means[j], StatUtils.mean(batches[j]), ERRORS * error + 1e-9, "quantity " + j);
      // A chain that hardly moved would have errors wide enough to pass.
      assertTrue(error < 0.03, "error of quantity " + j + ": " + error);
    }
  }
}
