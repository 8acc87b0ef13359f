package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Heap;
import org.centpart.runtime.LimitException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Parallel tempering over psi, for priors that are too large for the recursion.
 *
 * <p>As psi grows, the mass can jump from far partitions to near ones, and plain tempering does not
 * cross such a gap. So each rung also has a penalty on the squared distance, which holds it to one
 * stretch of the gap; reweighting takes that out again. Neighbouring rungs are tied together by
 * Bennett's acceptance ratio. Half of the replicates start from the base and half from the center,
 * so that slow mixing shows in their spread.
 */
final class Tempering {
  private static final int MOST_ITEMS = 2000;
  private static final int REPLICATES = 8;
  private static final int SWEEPS_PER_DRAW = 3;
  private static final int PILOT_DRAWS = 60;
  private static final int SETTLING_SWEEPS = 30;
  private static final int MOST_COMPRESSION = 10;
  private static final int KEPT_NUMBERS = 1 << 19;

  private final Base base;
  private final CenterDistance distance;
  private final DistanceChain.Factory chains;
  private final Monitor monitor;
  private final int[] near;
  private final double curvature;
  private final double[] psis;
  private final int rounds;
  private final int snapshotLength;
  private final AtomicLong roundsDone = new AtomicLong();
  private final Replicate[] replicates = new Replicate[REPLICATES];

  /** Runs the sampler, with about so many draws at each rung. */
  Tempering(
      Base base,
      CenterDistance distance,
      DistanceChain.Factory chains,
      Effort effort,
      Monitor monitor) {
    if (distance.items() > MOST_ITEMS) {
      throw new LimitException(
          "The center has "
              + distance.items()
              + " items, but a prior can be calibrated or normalised by simulation for at most "
              + MOST_ITEMS
              + ".");
    }
    this.base = base;
    this.chains = chains;
    this.distance = distance;
    this.monitor = monitor;
    Rng rng = Rng.stream(effort.seed(), 0);
    near = nearPartition(base, distance, rng);
    DistanceChain pilot = chains.create(base, distance, rng, monitor);
    double[] free = probe(pilot, 0, 0);
    snapshotLength = Math.max(pilot.snapshot().length, distance.items() / MOST_COMPRESSION);
    double nearest = distance.to(near);
    double span = Math.max(Ladder.mean(free) - nearest, Ladder.sd(free));
    double rarity = -base.logProbability(distance.center(0).groupSizes());
    boolean gapped = distance.metric().isAdditive() && span > 0 && Double.isFinite(rarity);
    curvature = gapped ? 2 * rarity / (span * span) : 0;
    double first = -curvature * Arrays.stream(free).max().orElseThrow();
    psis = Ladder.climb(first, nearest, psi -> probe(pilot, psi, curvature));
    rounds = (effort.draws() + REPLICATES - 1) / REPLICATES;
    Heap.require(150.0 * REPLICATES * rounds * psis.length + 3e7, "The tempered sampler");
    Workers.run(
        REPLICATES,
        effort.threads(),
        k -> replicates[k] = new Replicate(Rng.stream(effort.seed(), k + 1), k % 2 == 0));
  }

  /** The first center, made possible under the base. */
  static int[] nearPartition(Base base, CenterDistance distance, Rng rng) {
    int[] labels = distance.center(0).labels();
    for (int i = 0; i < labels.length; i++) {
      labels[i] = Math.max(labels[i], 0);
    }
    return CenteredPrior.of(base, distance, 0).start(labels, rng);
  }

  private static double[] probe(DistanceChain chain, double psi, double curvature) {
    chain.setTarget(psi, curvature);
    chain.sweep(SETTLING_SWEEPS);
    double[] draws = new double[PILOT_DRAWS];
    for (int s = 0; s < draws.length; s++) {
      chain.sweep(SWEEPS_PER_DRAW);
      draws[s] = chain.distance();
    }
    return draws;
  }

  DistanceLaw law() {
    DistanceLaw.Builder builder = new DistanceLaw.Builder();
    for (int k = 0; k < REPLICATES; k++) {
      for (double[] draws : replicates[k].distances) {
        monitor.check();
        for (double draw : draws) {
          builder.add(draw, replicates[k].logMass(draw), k + 1);
        }
      }
    }
    return builder.build(false);
  }

  /** Draws at a psi: kept states are resampled by weight, and then each moves on by itself. */
  int[][] draw(double psi, int count, Rng rng) {
    double[][] sums = new double[REPLICATES][];
    for (int k = 0; k < REPLICATES; k++) {
      sums[k] = replicates[k].keptSums(psi);
    }
    int[][] classes = Partitions.blocks(distance.classes());
    DistanceChain chain = chains.create(base, distance, rng, monitor);
    chain.setTarget(psi, 0);
    int[][] draws = new int[count][];
    for (int s = 0; s < count; s++) {
      int k = rng.nextInt(REPLICATES);
      chain.restore(replicates[k].kept.get(Solvers.pick(sums[k], sums[k].length, rng)));
      chain.sweep(SETTLING_SWEEPS);
      int[] labels = chain.labels();
      Solvers.shuffleWithin(labels, classes, rng);
      draws[s] = Partitions.canonical(labels);
    }
    return draws;
  }

  /** log(Z_upper / Z_lower) for two rungs whose psi differ by this step (Bennett 1976). */
  private static double logRatio(double[] lower, double[] upper, double step) {
    double low = -step * Math.max(Ladder.mean(lower), Ladder.mean(upper)) - 20;
    double high = -step * Math.min(Ladder.mean(lower), Ladder.mean(upper)) + 20;
    while (high - low > 1e-4) {
      double middle = (low + high) / 2;
      double balance = 0;
      for (int s = 0; s < lower.length; s++) {
        balance += 1 / (1 + Math.exp(middle + step * lower[s]));
        balance -= 1 / (1 + Math.exp(-middle - step * upper[s]));
      }
      if (balance > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }

  /** One independent run over the whole ladder. */
  private final class Replicate {
    private final double[][] distances = new double[psis.length][rounds];
    private final double[] logRates = new double[psis.length];
    private final List<int[]> kept = new ArrayList<>();
    private final List<Double> keptDistances = new ArrayList<>();

    Replicate(Rng rng, boolean fromCenter) {
      DistanceChain chain = chains.create(base, distance, rng, monitor);
      int[][] states = anneal(chain, fromCenter);
      double[] current = new double[psis.length];
      int warmup = rounds / 5;
      long spacing = 1 + (long) rounds * psis.length * snapshotLength / KEPT_NUMBERS;
      for (int round = -warmup; round < rounds; round++) {
        for (int rung = 0; rung < psis.length; rung++) {
          chain.setTarget(psis[rung], curvature);
          chain.restore(states[rung]);
          chain.sweep(SWEEPS_PER_DRAW);
          states[rung] = chain.snapshot();
          current[rung] = chain.distance();
          if (round >= 0) {
            distances[rung][round] = current[rung];
            if (round % spacing == 0) {
              kept.add(states[rung]);
              keptDistances.add(current[rung]);
            }
          }
        }
        swap(states, current, round & 1, rng);
        monitor.progress((double) roundsDone.incrementAndGet() / REPLICATES / (rounds + warmup));
      }
      for (int rung = 1; rung < psis.length; rung++) {
        monitor.check();
        double step = psis[rung] - psis[rung - 1];
        logRates[rung] = logRates[rung - 1] - logRatio(distances[rung - 1], distances[rung], step);
      }
    }

    private int[][] anneal(DistanceChain chain, boolean fromCenter) {
      int[][] states = new int[psis.length][];
      if (fromCenter) {
        chain.reset(near);
      }
      for (int k = 0; k < psis.length; k++) {
        int rung = fromCenter ? psis.length - 1 - k : k;
        chain.setTarget(psis[rung], curvature);
        chain.sweep(SETTLING_SWEEPS);
        states[rung] = chain.snapshot();
      }
      return states;
    }

    private void swap(int[][] states, double[] current, int parity, Rng rng) {
      for (int rung = parity; rung + 1 < psis.length; rung += 2) {
        double logRatio = (psis[rung + 1] - psis[rung]) * (current[rung + 1] - current[rung]);
        if (-rng.exponential() < logRatio) {
          int[] lower = states[rung];
          states[rung] = states[rung + 1];
          states[rung + 1] = lower;
        }
      }
    }

    double logMass(double draw) {
      return Ladder.logMass(draw, psis, logRates) + 0.5 * curvature * draw * draw;
    }

    double[] keptSums(double psi) {
      double least = keptDistances.stream().min(Double::compare).orElseThrow();
      double[] logWeights = new double[kept.size()];
      for (int k = 0; k < logWeights.length; k++) {
        double draw = keptDistances.get(k);
        logWeights[k] = logMass(draw) - CenteredPrior.penalty(psi, draw - least);
      }
      return Solvers.cumulate(logWeights);
    }
  }
}
