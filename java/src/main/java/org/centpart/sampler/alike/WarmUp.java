package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.model.Cholesky;
import org.centpart.model.Kernels;
import org.centpart.runtime.Rng;
import org.centpart.sampler.alike.Expansion.Point;

/**
 * Places a chain, and fits its Gaussian stand-in to the posterior. After warm-up the stand-in never
 * changes, so the chain is Markov.
 *
 * <p>Most of warm-up moves under the stand-in alone, which costs no pass over the data and which a
 * poor start cannot hold back. Its last iterations are exact, in three equal stages. The first
 * finds the posterior mean, about which the likelihood is expanded for the last time. The second
 * finds the remainder's mean gradient; adding that to the stand-in gives it the posterior's mean.
 * The third finds whether one step can move everything.
 */
final class WarmUp {
  private static final int MOST_NEWTON_STEPS = 40;
  private static final int MOST_HALVINGS = 30;

  /** Newton's method stops when its step is below the root of this many standard errors. */
  private static final double CLOSE = 1;

  /** A warm-up of the default length has three exact stages of this many iterations. */
  private static final int STAGE = 40;

  /** By this iteration the chain has forgotten its start, so its autocorrelation can be judged. */
  private static final int FIRST_WATCHED = 32;

  /** In units of its prior's scale, a standard deviation that the stand-in alone may not reach. */
  private static final double EXTREME = 20;

  /** Up to this iteration everything moves. */
  private static final int SETTLING = 128;

  private final AlikeModel model;
  private final Rng rng;
  private final Layout layout;
  private final ExactSteps steps;
  private final Remainder remainder;
  private final Schedule schedule;
  private final int stage;
  private final int firstExact;

  // Means since the last expansion.
  private Point meanPoint;
  private Coefficients meanGradient;
  private int seen;

  WarmUp(
      AlikeModel model, Layout layout, ExactSteps steps, Schedule schedule, int length, Rng rng) {
    this.rng = rng;
    this.model = model;
    this.layout = layout;
    this.steps = steps;
    this.schedule = schedule;
    remainder = steps.remainder;
    stage = Math.max(Math.min(STAGE, length / 4), length / 50);
    firstExact = length - 3 * stage;
    meanPoint = Point.zeros(layout);
    meanGradient = Coefficients.zeros(layout, 0);
  }

  /** The expansion at which every item has no effects, and its crude intercept. */
  Expansion crudeExpansion() {
    Point point = Point.zeros(layout);
    for (int i = 0; i < layout.items() && layout.intercepts(); i++) {
      point.intercepts()[i] = model.family().startingIntercept(i, point.slopes()[i]);
    }
    return expand(point);
  }

  /** Puts the chain at the mode of the coefficients, by Newton's method with step halving. */
  void begin(Whitening start) {
    Whitening whitening = start;
    for (int iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
      Expansion from = whitening.expansion;
      Point target = linearPoint(from, whitening.mean());
      // Far out in a flat tail the curvature vanishes, and only the slope shows that there is more.
      if (squaredDistance(from, target) < CLOSE
          && Math.abs(slope(from, target)) < CLOSE * layout.items()) {
        break;
      }
      whitening = whitening.withExpansion(expand(approach(from, target)));
    }
    steps.place(new Position(whitening, whitening.mean()));
  }

  /** Runs an iteration of warm-up. */
  void iterate(int iteration) {
    steps.scales.tuning = true;
    if (iteration < firstExact) {
      explore(iteration + 1);
    } else {
      int done = iteration + 1 - firstExact;
      schedule.tune();
      if (done <= stage) {
        findMean(done);
      } else if (done <= 2 * stage) {
        findGradient(done - stage);
      } else {
        schedule.tryJoint();
      }
    }
    steps.scales.tuning = false;
  }

  /** Moves under the stand-in, and renews it at 8, 32, 128, ... iterations and at the last. */
  private void explore(int done) {
    // With nothing more to learn of the partition, most iterations need move only the scales.
    boolean whole = steps.alternation.adapts() || done <= SETTLING || done % 4 == 0;
    Position position = whole ? steps.proposeAll() : steps.scales.sweep(steps.position(), rng);
    if (isExtreme(position.whitening().within, model.within())
        || isExtreme(position.whitening().between, model.between())) {
      steps.decide(position, 0);
      position = steps.position();
    } else {
      steps.place(position);
    }
    Expansion expansion = position.whitening().expansion;
    noteMean();
    if (steps.alternation.adapts() && done > FIRST_WATCHED) {
      steps.alternation.watch(position.whitening());
    }
    boolean due = done >= 8 && Integer.bitCount(done) == 1 && done % 3 == 2;
    if (done == firstExact || (due && 2 * done <= firstExact)) {
      renew(expand(approach(expansion, meanPoint)));
    }
  }

  /**
   * A poor stand-in could lure the scales off without bound, so the data must bear such ones out.
   */
  private static boolean isExtreme(Scales scales, double priorScale) {
    for (double scale : scales.byTerm()) {
      if (scale > EXTREME * priorScale) {
        return true;
      }
    }
    return false;
  }

  /** The first quarter of the stage is left out, since the chain starts it at the mean. */
  private void findMean(int done) {
    if (done > stage / 4) {
      noteMean();
    }
    if (done == stage) {
      renew(expand(approach(steps.position().whitening().expansion, meanPoint)));
    }
  }

  private void noteMean() {
    Position position = steps.position();
    Point point = linearPoint(position.whitening().expansion, position.coefficients());
    meanPoint.approach(point, 1.0 / ++seen);
  }

  private void findGradient(int done) {
    Position position = steps.position();
    Expansion expansion = position.whitening().expansion;
    if (done > stage / 8) {
      Coefficients gradient = remainder.gradient(expansion, position.coefficients());
      meanGradient.addScaled(1.0 / (stage - stage / 8), gradient);
    }
    if (done == stage && stage >= STAGE / 2 && Double.isFinite(meanGradient.sumOfSquares())) {
      // The point stays, so the chain's coefficients keep their meaning.
      Expansion corrected = remainder.expand(expansion.point, meanGradient.copy());
      steps.place(
          new Position(position.whitening().withExpansion(corrected), position.coefficients()));
    }
  }

  private void renew(Expansion expansion) {
    Whitening whitening = steps.position().whitening().withExpansion(expansion);
    steps.place(new Position(whitening, whitening.mean()));
    meanPoint = Point.zeros(layout);
    seen = 0;
  }

  private Expansion expand(Point point) {
    return remainder.expand(point, Coefficients.zeros(layout, 0));
  }

  /** The model's parameters, with each intercept at its mode under the expansion. */
  private Point linearPoint(Expansion expansion, Coefficients x) {
    Point point = Point.zeros(layout);
    for (int i = 0; i < layout.items(); i++) {
      layout.slopes(x.items()[i], x.top(), point.slopes()[i]);
      if (layout.intercepts()) {
        point.intercepts()[i] =
            expansion.items[i].linearIntercept(x.items()[i]) - layout.controlIntercept(x.top());
      }
    }
    return point;
  }

  /**
   * A point toward the target at which the expansion still holds: where the log-likelihood has not
   * fallen below its tangent by much more than the curvature says. A step of Newton's method to
   * such a point raises the posterior density.
   */
  private Point approach(Expansion from, Point target) {
    double height = remainder.logLikelihood(from.point);
    double slope = slope(from, target);
    double fall = squaredDistance(from, target) / 2;
    double share = 1;
    for (int halving = 0; halving < MOST_HALVINGS; halving++, share /= 2) {
      Point point = from.point.copy();
      point.approach(target, share);
      double least = height + share * slope - 1.5 * share * share * fall - 0.5;
      if (remainder.logLikelihood(point) > least) {
        return point;
      }
    }
    return from.point;
  }

  /** The change in the log-likelihood's tangent on the way to a point. */
  private static double slope(Expansion from, Point to) {
    return from.gradient.dot(to) - from.gradient.dot(from.point);
  }

  /** The squared distance of a point from the expansion's, in standard errors. */
  private double squaredDistance(Expansion from, Point to) {
    double sum = 0;
    double[] product = new double[layout.columns()];
    for (int i = 0; i < layout.items(); i++) {
      ItemExpansion item = from.items[i];
      double[] away = to.slopes()[i].clone();
      Kernels.addScaled(-1, item.point, away, away.length);
      Cholesky.multiply(item.quadratic.curvature, away.length, away, product);
      double level = to.intercepts()[i] - item.pointIntercept;
      level += Kernels.dot(item.centroid, away, away.length);
      sum += Kernels.dot(away, product, away.length) + item.information * level * level;
    }
    if (from.controls != null) {
      // A shift of all items costs only what the controls say of it, which is little if they are
      // few.
      Coefficients x =
          new Coefficients(new double[layout.top()], new double[0][], to.slopes(), new double[0]);
      sum += 2 * from.controls.logShiftDensity(x, to.intercepts());
    }
    return Math.max(0, sum);
  }

  void save(DataOutput out) throws IOException {
    meanPoint.save(out);
    meanGradient.save(out);
    out.writeInt(seen);
  }

  void restore(DataInput in) throws IOException {
    meanPoint = Point.restore(in);
    meanGradient = Coefficients.restore(in);
    seen = in.readInt();
  }
}
