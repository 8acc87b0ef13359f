package org.centpart.sampler;

import org.centpart.runtime.InputException;

/**
 * How long the chains run, and on how many threads.
 *
 * @param iterations the iterations of each chain, warm-up included
 * @param warmup the first iterations, whose draws are dropped
 * @param thin every how many iterations a draw is kept, from the first one after the warm-up
 * @param cores the most chains that run at once; it never changes the draws
 * @param seed the seed, of which each chain takes its own stream
 * @param snapshotMillis how often a chain reports a state to resume from, or {@link #NO_SNAPSHOTS}
 */
public record RunSettings(
    int iterations, int warmup, int thin, int cores, long seed, int snapshotMillis) {
  /** The interval of a run that will not be resumed. */
  public static final int NO_SNAPSHOTS = -1;

  /** Refuses settings that would keep no draw. */
  public RunSettings {
    if (warmup < 0 || warmup >= iterations) {
      throw new InputException("`warmup` must be at least 0 and less than `iter`.");
    }
    if (thin < 1 || cores < 1) {
      throw new InputException("`thin` and `cores` must be at least 1.");
    }
  }

  /** A run that keeps every draw after the warm-up, and takes no snapshots. */
  public static RunSettings of(int iterations, int warmup, int cores, long seed) {
    return new RunSettings(iterations, warmup, 1, cores, seed, NO_SNAPSHOTS);
  }

  boolean keeps(int iteration) {
    return iteration >= warmup && (iteration - warmup) % thin == 0;
  }
}
