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
  private final int[] order;
  private final int[] foldedHalf;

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
    foldedHalf = new int[kept];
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
    score();
    halves.load(work);
    double effectiveSize = half < 3 ? Double.NaN : halves.effectiveSize();
    return new Result(Math.max(halves.rhat(), foldedRhat(median)), effectiveSize);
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
  private void score() {
    int first = 0;
    while (first < kept) {
      int end = endOfTie(sorted, first);
      double score = scores[first + end - 1];
      work[order[first]] = score;
      while (++first < end) {
        work[order[first]] = score;
      }
    }
  }

  private int endOfTie(double[] ascending, int first) {
    int end = first + 1;
    while (end < kept && ascending[end] == ascending[first]) {
      end++;
    }
    return end;
  }

  /** R-hat of the distances from the median. It needs sums only, not the scores in sequence. */
  private double foldedRhat(double median) {
    fold(median);
    if (work[0] == work[kept - 1]) {
      return Double.NaN;
    }
    double[] sums = new double[2 * chains];
    double squares = 0;
    int first = 0;
    while (first < kept) {
      int end = endOfTie(work, first);
      double score = scores[first + end - 1];
      squares += (end - first) * score * score;
      sums[foldedHalf[first]] += score;
      while (++first < end) {
        sums[foldedHalf[first]] += score;
      }
    }
    return SplitChains.rhat(sums, squares, half);
  }

  /** Orders the distances from the median, in the work space, by merging from both ends. */
  private void fold(double median) {
    double perDraw = 1.0 / half;
    int left = 0;
    int right = kept - 1;
    for (int to = kept - 1; to >= 0; to--) {
      // The sign bit picks the side: a branch here would be mispredicted half of the time.
      double gap = (sorted[right] - median) - (median - sorted[left]);
      int takeLeft = (int) (Double.doubleToRawLongBits(gap) >>> 63);
      int from = right + ((left - right) & -takeLeft);
      work[to] = Math.abs(sorted[from] - median);
      foldedHalf[to] = (int) ((order[from] + 0.5) * perDraw);
      left += takeLeft;
      right -= 1 - takeLeft;
    }
  }
}
