package org.centpart.partition;

import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.centpart.runtime.Rng;

/**
 * Uniform draws of partitions, after Stam (1983): throw the items into a random number of urns,
 * some of which may stay empty.
 */
public final class StamSampler {
  private final int items;
  private final Rng rng;
  private final DiscreteSampler urns;

  /** Draws partitions of so many items from this stream. */
  public StamSampler(int items, Rng rng) {
    this.items = items;
    this.rng = rng;
    double[] chances = Counting.dobinskiTerms(items);
    double logBell = Counting.logBell(items);
    for (int k = 0; k < chances.length; k++) {
      chances[k] = Math.exp(chances[k] - logBell);
    }
    urns = GuideTableDiscreteSampler.of(rng.provider(), chances);
  }

  /** The next partition, canonical. */
  public int[] sample() {
    // The first entry of the table, no urn at all, has probability 0.
    int count = Math.max(1, urns.sample());
    int[] labels = new int[items];
    for (int i = 0; i < items; i++) {
      labels[i] = rng.nextInt(count);
    }
    return Partitions.canonical(labels);
  }
}
