package org.centpart.prior;

import java.util.Arrays;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Heap;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Draws at one psi from chains that are not tempered, at a small part of the cost of a ladder. Half
 * start at the center and half far from it. They serve only if they soon agree, which they do not
 * near a psi at which the mass jumps from far partitions to near ones.
 */
final class PlainChains {
  private static final int CHAINS = 8;
  private static final int WARMUP_SWEEPS = 200;
  private static final int SWEEPS_PER_DRAW = 10;
  private static final int TRIAL_DRAWS = 40;

  /** The most that the chains' means may vary, as a multiple of what independent draws give. */
  private static final double MOST_SPREAD = 4;

  private final ItemChain[] chains = new ItemChain[CHAINS];
  private final Rng[] streams = new Rng[CHAINS];
  private final double[][] trials = new double[CHAINS][TRIAL_DRAWS];
  private final int[][] classes;
  private final int threads;

  PlainChains(CenteredPrior prior, Effort effort, Monitor monitor) {
    double cells = (prior.distance().center(0).groups() + 40.0) * prior.items();
    Heap.require(12.0 * CHAINS * prior.distance().centers() * cells, "The prior's sampler");
    classes = Partitions.blocks(prior.distance().classes());
    threads = effort.threads();
    Workers.run(CHAINS, threads, k -> start(k, prior, Rng.stream(effort.seed(), k), monitor));
  }

  private void start(int k, CenteredPrior prior, Rng rng, Monitor monitor) {
    streams[k] = rng;
    chains[k] = new ItemChain(prior.base(), prior.distance(), rng, monitor);
    if (k % 2 == 0) {
      chains[k].reset(Tempering.nearPartition(prior.base(), prior.distance(), rng));
    } else {
      chains[k].sweep(WARMUP_SWEEPS / 4);
    }
    chains[k].setTarget(prior.psi(), 0);
    chains[k].sweep(WARMUP_SWEEPS);
    for (int s = 0; s < TRIAL_DRAWS; s++) {
      chains[k].sweep(SWEEPS_PER_DRAW);
      trials[k][s] = chains[k].distance();
    }
  }

  /** Whether the chains' trial runs look like draws from one distribution. */
  boolean agree() {
    double between = Ladder.sd(Arrays.stream(trials).mapToDouble(Ladder::mean).toArray());
    double overall = Ladder.sd(Arrays.stream(trials).flatMapToDouble(Arrays::stream).toArray());
    return between <= overall * Math.sqrt(MOST_SPREAD / TRIAL_DRAWS) + DistanceLaw.TOLERANCE;
  }

  /** The next draws, canonical, from the chains in turn. */
  int[][] draw(int count) {
    int[][] draws = new int[count][];
    Workers.run(
        CHAINS,
        threads,
        k -> {
          for (int s = k; s < count; s += CHAINS) {
            chains[k].sweep(SWEEPS_PER_DRAW);
            int[] labels = chains[k].labels();
            Solvers.shuffleWithin(labels, classes, streams[k]);
            draws[s] = Partitions.canonical(labels);
          }
        });
    return draws;
  }
}
