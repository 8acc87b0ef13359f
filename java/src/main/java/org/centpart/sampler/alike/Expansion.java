package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.model.Cholesky;
import org.centpart.model.Derivatives;
import org.centpart.model.JointLikelihood;
import org.centpart.model.Kernels;
import org.centpart.model.NormalPrior;
import org.centpart.runtime.ArrayIo;

/**
 * The Gaussian stand-in for the likelihood: an expansion for each item, and one for the controls if
 * they are shared. It is a function of its point and its correction alone, and changes only in
 * warm-up.
 */
final class Expansion {
  final Layout layout;
  final Point point;

  /** The log-likelihood's gradient at the point. */
  final Point gradient;

  final ItemExpansion[] items;
  final Quadratic[] itemQuadratics;

  /** Null unless the items share their controls. */
  final ControlExpansion controls;

  /** The priors of the overall mean and the common coefficients, and the controls' expansion. */
  final Quadratic topQuadratic;

  /** The rows of that for the overall mean, unpacked. */
  final double[][] topRows;

  /** What was added to the gradient, so that the stand-in has the posterior's mean. */
  private final Coefficients correction;

  /**
   * The model's own parameters, as a family takes them.
   *
   * @param intercepts each item's intercept
   * @param slopes each item's slopes, and then the common coefficients
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Point(double[] intercepts, double[][] slopes) {
    static Point zeros(Layout layout) {
      return new Point(new double[layout.items()], new double[layout.items()][layout.columns()]);
    }

    /** Moves this point a share of the way to another, in place. */
    void approach(Point other, double share) {
      for (int item = 0; item < intercepts.length; item++) {
        intercepts[item] += share * (other.intercepts[item] - intercepts[item]);
        for (int j = 0; j < slopes[item].length; j++) {
          slopes[item][j] += share * (other.slopes[item][j] - slopes[item][j]);
        }
      }
    }

    double dot(Point other) {
      double sum = Kernels.dot(intercepts, other.intercepts, intercepts.length);
      for (int item = 0; item < slopes.length; item++) {
        sum += Kernels.dot(slopes[item], other.slopes[item], slopes[item].length);
      }
      return sum;
    }

    Point copy() {
      double[][] rows = new double[slopes.length][];
      for (int item = 0; item < rows.length; item++) {
        rows[item] = slopes[item].clone();
      }
      return new Point(intercepts.clone(), rows);
    }

    void save(DataOutput out) throws IOException {
      ArrayIo.write(out, intercepts);
      ArrayIo.write(out, slopes);
    }

    static Point restore(DataInput in) throws IOException {
      return new Point(ArrayIo.doubles(in), ArrayIo.blocks(in));
    }
  }

  Expansion(
      AlikeModel model,
      Layout layout,
      JointLikelihood likelihood,
      Point point,
      Coefficients correction) {
    this.layout = layout;
    this.point = point;
    this.correction = correction;
    int n = layout.items();
    gradient = Point.zeros(layout);
    likelihood.gradient(point.intercepts, point.slopes, gradient.intercepts, gradient.slopes);
    Derivatives[] higher = likelihood.curvature(point.intercepts, point.slopes);
    ItemExpansion.Local[] locals = new ItemExpansion.Local[n];
    items = new ItemExpansion[n];
    itemQuadratics = new Quadratic[n];
    for (int i = 0; i < n; i++) {
      locals[i] =
          new ItemExpansion.Local(
              point.intercepts[i],
              point.slopes[i],
              gradient.intercepts[i],
              gradient.slopes[i],
              higher[i]);
      items[i] = new ItemExpansion(model, layout, locals[i]);
      items[i].shift(correction.items()[i], layout.intercepts() ? correction.intercepts()[i] : 0);
      itemQuadratics[i] = items[i].quadratic;
    }
    controls = layout.controls() ? new ControlExpansion(layout, items, locals, higher[n]) : null;
    topQuadratic = new Quadratic(layout.top());
    addPrior(model.mean(), 0);
    addPrior(model.common(), layout.terms());
    if (controls != null) {
      addControls();
    }
    topRows = new double[layout.terms()][];
    for (int j = 0; j < topRows.length; j++) {
      topRows[j] = topQuadratic.row(j);
    }
  }

  /** With shared controls, the prior is on the difference from the controls' slopes. */
  private void addPrior(NormalPrior prior, int from) {
    int lag = layout.width();
    double[] curvature = topQuadratic.curvature;
    for (int i = 0; i < prior.size(); i++) {
      int row = from + i;
      for (int j = 0; j < prior.size(); j++) {
        double precision = prior.precision()[i][j];
        topQuadratic.linear[row] += precision * prior.mean()[j];
        if (j <= i) {
          curvature[Cholesky.size(row) + from + j] += precision;
        }
        if (layout.controls()) {
          topQuadratic.linear[lag + row] -= precision * prior.mean()[j];
          curvature[Cholesky.size(lag + row) + from + j] -= precision;
          if (j <= i) {
            curvature[Cholesky.size(lag + row) + lag + from + j] += precision;
          }
        }
      }
    }
  }

  private void addControls() {
    int from = layout.columns();
    Quadratic own = controls.quadratic;
    for (int i = 0; i < own.size; i++) {
      own.linear[i] += correction.top()[from + i];
      topQuadratic.linear[from + i] += own.linear[i];
      for (int j = 0; j <= i; j++) {
        topQuadratic.curvature[Cholesky.size(from + i) + from + j] += own.at(i, j);
      }
    }
  }

  void save(DataOutput out) throws IOException {
    point.save(out);
    correction.save(out);
  }

  static Expansion restore(
      DataInput in, AlikeModel model, Layout layout, JointLikelihood likelihood)
      throws IOException {
    return new Expansion(model, layout, likelihood, Point.restore(in), Coefficients.restore(in));
  }
}
