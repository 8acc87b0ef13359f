package org.centpart.sampler.alike;

import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Moves of the standard deviations, each reversible for the posterior under the Gaussian stand-in.
 * A term's coefficients are integrated out of its scales' update, and then follow the new scales
 * with their whitened variables held. So neither a small scale nor a large one slows the moves, and
 * the coefficients change no more than they must. For one thread.
 */
final class ScaleMoves implements StandInMoves {
  private static final int WITHIN = 0;
  private static final int BETWEEN = 1;

  /** How often a sweep moves each term. */
  private static final int ROUNDS = 3;

  /** How often, for each of those, it scales all terms of a level at once. */
  private static final int RESCALINGS = 2;

  /** The width of a slice sampler's interval, in prior standard deviations. */
  private static final double SLICE_WIDTH = 6;

  private static final double WANTED_ACCEPTANCE = 0.4;
  private static final double LONGEST_STRIDE = 2;

  /** The typical steps of a rescaling: for each level on the log scale, then on the plain one. */
  final double[] strides = {0.3, 0.3, 0.1, 0.1};

  boolean tuning;

  private final int terms;
  private final double spread;
  private final double[] priorScales;
  private final Rng rng;
  private final Monitor monitor;
  private final TermPosterior posterior;
  private final double[] overall = new double[2];
  private final double[][] byTerm = new double[2][];
  private final double[] pair = new double[2];
  private Whitening whitening;
  private Coefficients x;

  ScaleMoves(AlikeModel model, Rng rng, Monitor monitor) {
    this.rng = rng;
    this.monitor = monitor;
    terms = model.terms();
    spread = model.spread();
    priorScales = new double[] {model.within(), model.between()};
    posterior = new TermPosterior(model.items());
  }

  /** A round has a move for each term; its other moves alternate between the levels. */
  @Override
  public int sweepLength() {
    return ROUNDS * roundLength();
  }

  /** Where a round's worth of random moves leads. */
  Position shortSweep(Position from) {
    return run(from, shuffledSweep(rng), 0, roundLength());
  }

  private int roundLength() {
    return terms + 2 * (RESCALINGS + 1);
  }

  @Override
  public Position run(Position from, int[] moves, int start, int end) {
    whitening = from.whitening();
    x = from.coefficients().copy();
    take(WITHIN, whitening.within);
    take(BETWEEN, whitening.between);
    for (int k = start; k < end; k++) {
      monitor.check();
      int move = moves[k] % roundLength();
      int level = (move - terms) & 1;
      if (move < terms) {
        moveTerm(move);
      } else if (priorScales[level] > 0 && move < terms + 2) {
        moveOverall(level);
      } else if (priorScales[level] > 0) {
        rescale(level);
      }
    }
    Scales within = new Scales(overall[WITHIN], byTerm[WITHIN]);
    return new Position(
        whitening.withScales(within, new Scales(overall[BETWEEN], byTerm[BETWEEN])), x);
  }

  private void take(int level, Scales scales) {
    overall[level] = scales.overall();
    byTerm[level] = scales.byTerm().clone();
  }

  private double load(int term) {
    pair[WITHIN] = byTerm[WITHIN][term];
    pair[BETWEEN] = byTerm[BETWEEN][term];
    return posterior.load(whitening, x, term, pair[WITHIN], pair[BETWEEN]);
  }

  /** Updates one term's two scales, in random order. */
  private void moveTerm(int term) {
    if (spread == 0) {
      return;
    }
    double evidence = load(term);
    int first = rng.nextInt(2);
    for (int k = 0; k < 2; k++) {
      int level = first ^ k;
      if (priorScales[level] > 0) {
        evidence = slice(level, evidence);
        byTerm[level][term] = pair[level];
      }
    }
    posterior.color(x);
  }

  /** Neal's (2003) slice sampler with no stepping out. Returns the new log evidence. */
  private double slice(int level, double evidence) {
    double start = Math.log(pair[level] / overall[level]) / spread;
    double height = evidence - start * start / 2 - rng.exponential();
    double low = start - SLICE_WIDTH * rng.uniform();
    double high = low + SLICE_WIDTH;
    while (true) {
      double z = low + (high - low) * rng.uniform();
      pair[level] = overall[level] * Math.exp(spread * z);
      double next = posterior.logEvidence(pair[WITHIN], pair[BETWEEN]);
      // Only rounding in the evidence can shrink the interval to nothing.
      if (next - z * z / 2 > height || high - low < 1e-12) {
        return next;
      }
      low = z < start ? z : low;
      high = z < start ? high : z;
    }
  }

  /** Proposes a level's overall scale from what its terms' scales alone say of it. */
  private void moveOverall(int level) {
    if (spread == 0) {
      return;
    }
    double mean = 0;
    for (double scale : byTerm[level]) {
      mean += Math.log(scale) / terms;
    }
    double proposal = Math.exp(mean + spread / Math.sqrt(terms) * rng.normal());
    if (logPriorRatio(level, proposal) > -rng.exponential()) {
      overall[level] = proposal;
    }
  }

  private double logPriorRatio(int level, double proposal) {
    return Scales.logOverallPrior(proposal, priorScales[level])
        - Scales.logOverallPrior(overall[level], priorScales[level]);
  }

  /**
   * Multiplies all of a level's scales by one factor. The terms follow one after another, each
   * given the rest, and the product of their ratios of evidence is the Metropolis-Hastings ratio
   * with its Jacobian. A step down takes the terms in the opposite order, so it undoes a step up.
   */
  private void rescale(int level) {
    // A walk on the log scale is slow to come back from near 0, so most steps are on the plain one.
    boolean onLogScale = rng.nextInt(4) == 0;
    int kind = onLogScale ? level : 2 + level;
    // Steps of nearly one length waste few proposals on going nowhere.
    double step = strides[kind] * ((rng.uniform() < 0.5 ? -1 : 1) + 0.5 * rng.normal());
    double factor = onLogScale ? Math.exp(step) : Math.abs(1 + step / overall[level]);
    double logRatio =
        logPriorRatio(level, overall[level] * factor) - (onLogScale ? 0 : Math.log(factor));
    Coefficients before = x;
    x = x.copy();
    for (int k = 0; k < terms; k++) {
      logRatio -= load(factor > 1 ? k : terms - 1 - k);
      pair[level] *= factor;
      logRatio += posterior.logEvidence(pair[WITHIN], pair[BETWEEN]);
      posterior.color(x);
    }
    boolean accepted = logRatio > -rng.exponential();
    if (accepted) {
      overall[level] *= factor;
      for (int j = 0; j < terms; j++) {
        byTerm[level][j] *= factor;
      }
    } else {
      x = before;
    }
    if (tuning) {
      double surplus = (accepted ? 1 : 0) - WANTED_ACCEPTANCE;
      strides[kind] = Math.min(LONGEST_STRIDE, strides[kind] * Math.exp(0.05 * surplus));
    }
  }
}
