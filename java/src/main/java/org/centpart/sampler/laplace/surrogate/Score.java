package org.centpart.sampler.laplace.surrogate;

import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.SetCache;

/**
 * A set's surrogate log evidence, as far as it has been worked out. Until it is settled it is an
 * upper bound, so most proposals are dismissed without the costly steps.
 */
public final class Score implements SetCache.Entry {
  /** The costliest approximation that the bound has taken in. */
  enum Level {
    QUADRATIC,
    LAPLACE,
    FINAL
  }

  /** The log evidence of the sum of the items' expansions. */
  final double quadratic;

  /** Whether those expansions are accurate at the set's mode. */
  public final boolean near;

  double bound;
  Level level;

  /** In a hierarchical model, the change under the prior of the moment, and that prior's number. */
  public double shift;

  long shiftEpoch = -1;

  private final ItemSet set;

  Score(ItemSet set, double quadratic, boolean near, double bound, Level level) {
    this.set = set;
    this.quadratic = quadratic;
    this.near = near;
    this.bound = bound;
    this.level = level;
  }

  @Override
  public ItemSet set() {
    return set;
  }

  @Override
  public long bytes() {
    return 64;
  }
}
