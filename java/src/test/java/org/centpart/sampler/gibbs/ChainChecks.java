package org.centpart.sampler.gibbs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.partition.Partitions;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.Sampler;
import org.junit.jupiter.api.Named;

/** Sets samplers against posteriors enumerated over the partitions of five items. */
public final class ChainChecks {
  public static final int ITEMS = 5;

  private static final int BATCHES = 50;
  private static final int WARMUP = 200;
  private static final int WIDTH = features(0, 0, 0).length;

  /** A t variable on 49 degrees of freedom passes this once in 1.5 million tries. */
  private static final double ERRORS = 5.7;

  private static final double INFINITE = Double.POSITIVE_INFINITY;

  private ChainChecks() {}

  /**
   * The exact posterior of one cluster.
   *
   * @param logEvidence the log marginal likelihood
   * @param means by item, the posterior means of what {@link #features} lists; null for non-members
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Exact(double logEvidence, double[][] means) {}

  /** Every base and distance, partial, weighted and several centers, and infinite penalties. */
  public static Stream<Named<CenteredPrior>> priors() {
    int[] center = {0, 0, 1, 1, 2};
    int[] partial = {0, -1, 1, -1, 0};
    Base dp = Base.dirichletProcess(1);
    CenterDistance experts =
        CenterDistance.of(
            Metric.VI, new int[][] {center, {0, 1, 1, 1, 0}}, new double[] {1, 2, 0.5, 1, 3});
    return Stream.of(
        Named.of("uniform", CenteredPrior.of(Base.uniform(), center, 0)),
        Named.of("dp", CenteredPrior.of(dp, center, 2)),
        Named.of("py, Binder", prior(Base.pitmanYor(1, 0.25), Metric.BINDER, center, 4)),
        Named.of("dirichlet", CenteredPrior.of(Base.dirichlet(3, 1.5), center, 1)),
        Named.of("count", prior(dp, Metric.COUNT, center, 1)),
        Named.of("sizes", prior(dp, Metric.SIZES, center, 1)),
        Named.of("partial", CenteredPrior.of(dp, partial, 2)),
        Named.of("weighted experts", CenteredPrior.of(dp, experts, 2)),
        Named.of("fixed", CenteredPrior.of(dp, center, INFINITE)),
        Named.of("fixed in part", CenteredPrior.of(dp, partial, INFINITE)),
        Named.of("fixed count", prior(dp, Metric.COUNT, center, INFINITE)),
        Named.of("fixed sizes", prior(dp, Metric.SIZES, center, INFINITE)),
        Named.of("fixed sizes in part", prior(dp, Metric.SIZES, partial, INFINITE)));
  }

  private static CenteredPrior prior(Base base, Metric metric, int[] center, double psi) {
    return CenteredPrior.of(base, CenterDistance.of(metric, center), psi);
  }

  /** A chain that starts as near to one cluster as the prior allows. */
  public static Chain start(Sampler sampler, CenteredPrior prior, long seed, Monitor monitor) {
    Rng rng = Rng.stream(seed, 0);
    return sampler.chain(prior, prior.start(new int[prior.items()], rng), 6, rng, 1 << 24, monitor);
  }

  /** An item's first slope and its intercept, their squares and product, and any variance. */
  public static double[] features(double slope, double intercept, double variance) {
    return new double[] {
      slope, intercept, slope * slope, intercept * intercept, slope * intercept, variance
    };
  }

  /** Compares the probability of each partition and the items' moments. */
  public static void assertExact(
      Sampler sampler, CenteredPrior prior, IntFunction<Exact> ofMembers, int draws) {
    Chain chain = start(sampler, prior, 1, Monitor.NONE);
    double[] values = new double[ITEMS * WIDTH];
    IntFunction<int[]> step =
        iteration -> {
          chain.step(iteration);
          Draw draw = chain.draw();
          for (int item = 0; item < ITEMS; item++) {
            int k = draw.labels()[item];
            double sigma = draw.sigmas().length == 0 ? 0 : draw.sigmas()[k];
            double[] own =
                features(draw.coefficients()[k][0], draw.intercepts()[item], sigma * sigma);
            System.arraycopy(own, 0, values, item * WIDTH, WIDTH);
          }
          return draw.labels();
        };
    compare(step, values, prior, ofMembers, draws);
  }

  /** Compares the probability of each partition under a move that returns the new labels. */
  public static void assertPartitions(
      Supplier<int[]> move, CenteredPrior prior, IntFunction<Exact> ofMembers, int draws) {
    compare(iteration -> move.get(), new double[0], prior, ofMembers, draws);
  }

  /** Each step refills {@code values}. Standard errors come from batch means. */
  private static void compare(
      IntFunction<int[]> step,
      double[] values,
      CenteredPrior prior,
      IntFunction<Exact> ofMembers,
      int draws) {
    Map<String, Integer> index = new HashMap<>();
    List<int[]> partitions = new ArrayList<>();
    Partitions.forEach(ITEMS, labels -> partitions.add(labels.clone()));
    partitions.forEach(labels -> index.put(Arrays.toString(labels), index.size()));
    double[] expected = expectations(partitions, prior, ofMembers);
    double[][] batches = new double[index.size() + values.length][BATCHES];
    for (int i = -WARMUP; i < draws; i++) {
      int[] labels = step.apply(i + WARMUP);
      if (i >= 0) {
        int batch = i / (draws / BATCHES);
        batches[index.get(Arrays.toString(labels))][batch]++;
        for (int j = 0; j < values.length; j++) {
          batches[index.size() + j][batch] += values[j];
        }
      }
    }
    assertBatches(expected, batches, index.size(), draws);
  }

  /** Compares the means of some functions of a chain's draws. Returns their standard errors. */
  public static double[] assertMeans(
      Chain chain, Function<Draw, double[]> features, double[] expected, int draws) {
    int[] iteration = {0};
    Supplier<double[]> move =
        () -> {
          chain.step(iteration[0]++);
          return features.apply(chain.draw());
        };
    return assertMeans(move, expected, draws);
  }

  /** Compares the means of what a move returns. Returns their standard errors. */
  public static double[] assertMeans(Supplier<double[]> move, double[] expected, int draws) {
    double[][] batches = new double[expected.length][BATCHES];
    for (int i = -WARMUP; i < draws; i++) {
      double[] values = move.get();
      for (int j = 0; j < values.length && i >= 0; j++) {
        batches[j][i / (draws / BATCHES)] += values[j];
      }
    }
    return assertBatches(expected, batches, 0, draws);
  }

  /** The first {@code counts} quantities are the counts of partitions. */
  private static double[] assertBatches(
      double[] expected, double[][] batches, int counts, int draws) {
    double[] errors = new double[batches.length];
    for (int j = 0; j < batches.length; j++) {
      double error = Math.sqrt(StatUtils.variance(batches[j]) * BATCHES) / draws;
      if (j < counts && expected[j] > 0) {
        // A rare partition's count is too skewed for its own variance to be trusted.
        error = Math.max(error, Math.sqrt(expected[j] * draws + 1) / draws);
      }
      assertEquals(expected[j], StatUtils.sum(batches[j]) / draws, ERRORS * error, "quantity " + j);
      errors[j] = error;
    }
    return errors;
  }

  /** The partitions' probabilities, then each item's features. */
  private static double[] expectations(
      List<int[]> partitions, CenteredPrior prior, IntFunction<Exact> ofMembers) {
    Map<Integer, Exact> clusters = new HashMap<>();
    double[] sums = new double[partitions.size() + ITEMS * WIDTH];
    for (int p = 0; p < partitions.size(); p++) {
      int[] labels = partitions.get(p);
      Exact[] parts = new Exact[Partitions.clusters(labels)];
      double logWeight = prior.logDensity(labels);
      for (int k = 0; k < parts.length; k++) {
        parts[k] = clusters.computeIfAbsent(members(labels, k), ofMembers::apply);
        logWeight += parts[k].logEvidence();
      }
      sums[p] = Math.exp(logWeight);
      for (int j = 0; j < ITEMS * WIDTH; j++) {
        sums[partitions.size() + j] +=
            sums[p] * parts[labels[j / WIDTH]].means()[j / WIDTH][j % WIDTH];
      }
    }
    double total = StatUtils.sum(sums, 0, partitions.size());
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }

  /** A cluster's items, as the bits of a number. */
  public static int members(int[] labels, int cluster) {
    return IntStream.range(0, labels.length)
        .filter(i -> labels[i] == cluster)
        .map(i -> 1 << i)
        .sum();
  }

  /** A restored chain goes on as the saved one, whose draws were also taken along the way. */
  public static void assertResumes(Sampler sampler, CenteredPrior prior, long seed, int stop)
      throws IOException {
    Chain whole = start(sampler, prior, seed, Monitor.NONE);
    Chain broken = start(sampler, prior, seed, Monitor.NONE);
    for (int i = 0; i < stop; i++) {
      whole.step(i);
      assertTrue(Double.isFinite(whole.draw().logPosterior()));
      broken.step(i);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    broken.save(new DataOutputStream(bytes));
    Chain resumed = start(sampler, prior, seed + 1, Monitor.NONE);
    resumed.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    for (int i = stop; i < stop + 20; i++) {
      assertArrayEquals(contents(whole.draw()), contents(resumed.draw()));
      whole.step(i);
      resumed.step(i);
    }
  }

  /** All that a draw holds, for comparing two. */
  public static Object[] contents(Draw draw) {
    return new Object[] {
      draw.labels(),
      draw.coefficients(),
      draw.intercepts(),
      draw.sigmas(),
      draw.common(),
      draw.hyperparameters(),
      draw.psi(),
      draw.distance(),
      draw.logPosterior()
    };
  }

  /** A chain stops within the iteration in which its monitor is cancelled. */
  public static void assertStops(Sampler sampler) {
    boolean[] cancelled = {false};
    Monitor monitor =
        () -> {
          if (cancelled[0]) {
            throw new CancellationException();
          }
        };
    Chain chain = start(sampler, CenteredPrior.of(Base.uniform(), new int[ITEMS], 0), 1, monitor);
    cancelled[0] = true;
    assertThrows(CancellationException.class, () -> chain.step(0));
  }
}
