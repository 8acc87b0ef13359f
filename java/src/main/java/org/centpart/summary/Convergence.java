package org.centpart.summary;

/**
 * Rank-normalised split R-hat and bulk effective sample size (Vehtari, Gelman, Simpson, Carpenter
 * and Buerkner 2021), with the conventions of the R package posterior. An instance keeps its work
 * space from one quantity to the next, and serves one thread.
 */
public final class Convergence {
  /**
   * The diagnostics of one quantity; NaN where it is constant, not finite, or has too few draws.
   *
   * @param rhat the greater of the bulk and the folded R-hat
   * @param effectiveSize the bulk effective sample size
   */
  public record Result(double rhat, double effectiveSize) {}

  private static final Result UNDEFINED = new Result(Double.NaN, Double.NaN);

  private final int chains;
  private final int iterations;
  private final int half;
  private final int kept;
  private final double[] scores;
  private final RadixOrder sorter;
  private final SplitChains halves;
  private final double[] work;
  private final double[] sorted;
  private final double[] folded;
  private final int[] order;
  private final int[] foldedOrder;

  /**
   * Prepares for chains of equal length.
   *
   * @param scores the normal scores of the ranks 1, 1.5, 2, ... up to the number of draws in the
   *     chains' halves; shared, not copied
   */
  public Convergence(int chains, int iterations, double[] scores) {
    this.chains = chains;
    this.iterations = iterations;
    this.scores = scores;
    half = iterations / 2;
    kept = 2 * chains * half;
    int draws = chains * iterations;
    sorter = new RadixOrder(draws);
    halves = new SplitChains(2 * chains, half);
    work = new double[draws];
    sorted = new double[draws];
    order = new int[draws];
    folded = new double[kept];
    foldedOrder = new int[kept];
  }

  /** Diagnoses the draws of one quantity, chain after chain. */
  public Result of(double[] draws) {
    if (half < 2 || !sort(iterations % 2 == 0 ? draws : middlesLast(draws))) {
      return UNDEFINED;
    }
    double median = (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    if (kept < sorted.length) {
      dropMiddles();
    }
    if (sorted[0] == sorted[kept - 1]) {
      return UNDEFINED;
    }
    score(sorted, order);
    halves.load(work);
    double bulk = halves.rhat();
    double effectiveSize = half < 3 ? Double.NaN : halves.effectiveSize();
    fold(median);
    score(folded, foldedOrder);
    halves.load(work);
    return new Result(Math.max(bulk, halves.rhat()), effectiveSize);
  }

  /** The middle draw of a chain of odd length counts in the median, but in neither half. */
  private double[] middlesLast(double[] draws) {
    for (int chain = 0; chain < chains; chain++) {
      int from = chain * iterations;
      System.arraycopy(draws, from, work, 2 * chain * half, half);
      System.arraycopy(draws, from + half + 1, work, (2 * chain + 1) * half, half);
      work[kept + chain] = draws[from + half];
    }
    return work;
  }

  private void dropMiddles() {
    int to = 0;
    for (int i = 0; i < order.length; i++) {
      if (order[i] < kept) {
        order[to] = order[i];
        sorted[to++] = sorted[i];
      }
    }
  }

  /** Returns false, without sorting, if a draw is not finite. */
  private boolean sort(double[] draws) {
    double least = draws[0];
    double greatest = draws[0];
    for (double draw : draws) {
      if (!(draw >= least && draw <= greatest)) {
        least = Math.min(least, draw);
        greatest = Math.max(greatest, draw);
      }
    }
    if (!Double.isFinite(least) || !Double.isFinite(greatest)) {
      return false;
    }
    sorter.sort(draws, least, greatest, order, sorted);
    return true;
  }

  /** Gives each draw the normal score of its rank; ties share their mean rank. */
  private void score(double[] ascending, int[] indices) {
    int first = 0;
    for (int i = 0; i < kept; i++) {
      if (i + 1 < kept && ascending[i + 1] == ascending[i]) {
        continue;
      }
      double score = scores[first + i];
      work[indices[i]] = score;
      while (first < i) {
        work[indices[first++]] = score;
      }
      first++;
    }
  }

  /** Orders the distances from the median by merging the sorted draws from both ends. */
  private void fold(double median) {
    int left = 0;
    int right = kept - 1;
    for (int to = kept - 1; to >= 0; to--) {
      // The sign bit picks the side: a branch here would be mispredicted half of the time.
      double gap = (sorted[right] - median) - (median - sorted[left]);
      int takeLeft = (int) (Double.doubleToRawLongBits(gap) >>> 63);
      int from = right + ((left - right) & -takeLeft);
      folded[to] = Math.abs(sorted[from] - median);
      foldedOrder[to] = order[from];
      left += takeLeft;
      right -= 1 - takeLeft;
    }
  }
}
