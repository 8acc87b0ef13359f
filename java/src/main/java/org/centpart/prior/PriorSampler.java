package org.centpart.prior;

import java.util.Arrays;
import org.apache.commons.rng.sampling.ArraySampler;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Draws partitions from a centered prior: exactly and independently where a solver exists, and
 * otherwise from Markov chains, tempered if need be. For one thread.
 */
public final class PriorSampler {
  private static final int BATCH_LABELS = 1 << 19;
  private static final int TEMPERED_DRAWS = 800;

  /** Draws for nearby psi share a proposal that is accepted at least exp(-this) of the time. */
  private static final double MOST_LOG_LOSS = 1;

  private final CenteredPrior prior;
  private final Monitor monitor;
  private final Rng rng;
  private final Solver solver;
  private final SequentialAllocation free;
  private final PlainChains chains;
  private final Tempering tempering;

  /** Prepares the draws, which for a large prior takes seconds. */
  public PriorSampler(CenteredPrior prior, long seed, int threads, Monitor monitor) {
    this.prior = prior;
    this.monitor = monitor;
    rng = Rng.stream(seed, 0);
    free =
        prior.psi() == 0
            ? SequentialAllocation.free(prior.base(), 0, prior.items(), monitor)
            : null;
    solver = free == null ? Solvers.at(prior, monitor) : null;
    Effort trial = new Effort(0, rng.provider().nextLong(), threads);
    // Plain chains serve one psi, and the tempered sampler serves them all.
    chains = isExact() || prior.learnsPsi() ? null : new PlainChains(prior, trial, monitor);
    if (isExact() || (chains != null && chains.agree())) {
      tempering = null;
    } else {
      Effort effort = new Effort(TEMPERED_DRAWS, rng.provider().nextLong(), threads);
      DistanceChain.Factory kind =
          prior.learnsPsi()
              ? TableChain.whereQuicker(prior.base(), prior.distance())
              : ItemChain::new;
      tempering = new Tempering(prior.base(), prior.distance(), kind, effort, monitor);
    }
  }

  /** How many draws of so many items to ask for at once, to keep memory small. */
  public static int batchSize(int items) {
    return Math.max(1, BATCH_LABELS / (items + 8));
  }

  /** Whether the draws are exact and independent. */
  public boolean isExact() {
    return free != null || solver != null;
  }

  /** The next draws, canonical. */
  public int[][] draw(int count) {
    return prior.learnsPsi() ? drawWithPsi(count) : drawAt(prior.psi(), count);
  }

  private int[][] drawAt(double psi, int count) {
    if (solver != null) {
      return solver.draw(psi, count, rng);
    }
    if (free == null) {
      return tempering == null ? chains.draw(count) : tempering.draw(psi, count, rng);
    }
    int[] order = new int[prior.items()];
    Arrays.setAll(order, item -> item);
    int[][] draws = new int[count][prior.items()];
    for (int[] labels : draws) {
      monitor.check();
      free.complete(labels, order, rng);
    }
    return draws;
  }

  /** Solving at each drawn psi would be slow, so nearby ones draw by rejection from the least. */
  private int[][] drawWithPsi(int count) {
    PsiPrior psiPrior = prior.psiPrior();
    double[] psis = new double[count];
    Arrays.setAll(psis, s -> psiPrior.draw(rng));
    Arrays.sort(psis);
    int[][] draws = new int[count][];
    int done = 0;
    while (done < count) {
      double lowest = psis[done];
      double floor = psiPrior.logNormalizer(lowest) - MOST_LOG_LOSS;
      int end = done + 1;
      while (end < count && psiPrior.logNormalizer(psis[end]) > floor) {
        end++;
      }
      while (done < end) {
        for (int[] labels : drawAt(lowest, end - done)) {
          if (rng.exponential() >= (psis[done] - lowest) * prior.distance().to(labels)) {
            draws[done++] = labels;
          }
        }
      }
    }
    ArraySampler.shuffle(rng.provider(), draws);
    return draws;
  }
}
