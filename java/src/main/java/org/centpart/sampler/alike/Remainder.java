package org.centpart.sampler.alike;

import org.centpart.model.JointLikelihood;
import org.centpart.sampler.alike.Expansion.Point;

/**
 * The log of the exact posterior over its Gaussian stand-in, and its gradient. This is the only
 * place where a chain meets the data, and every move is accepted or rejected on it. For one thread.
 */
final class Remainder {
  /** The passes over the data so far. */
  long values;

  long gradients;

  private final AlikeModel model;
  private final Layout layout;
  private final JointLikelihood likelihood;

  /** Each item's expansion's gradient at the last coefficients. */
  private final double[][] residuals;

  /** Each item's intercept there, with that of the controls in it. */
  private final double[] shiftedIntercepts;

  private final LogGammaMap[] skewings;
  private final Point score;

  /**
   * The remainder at some coefficients.
   *
   * @param value the remainder, up to a constant that depends on the expansion
   * @param logLikelihood the family's
   * @param point the model's own parameters
   */
  record Evaluation(double value, double logLikelihood, Point point) {}

  Remainder(AlikeModel model, Layout layout, JointLikelihood likelihood) {
    this.model = model;
    this.layout = layout;
    this.likelihood = likelihood;
    residuals = new double[layout.items()][layout.width()];
    shiftedIntercepts = new double[layout.items()];
    skewings = new LogGammaMap[layout.items()];
    score = Point.zeros(layout);
  }

  /** The expansion about a point, with a correction to its gradient. */
  Expansion expand(Point point, Coefficients correction) {
    gradients++;
    return new Expansion(model, layout, likelihood, point, correction);
  }

  /** Writes the model's own parameters, and returns the sum of the items' expansions. */
  private double place(Expansion expansion, Coefficients x, Point point) {
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      ItemExpansion item = expansion.items[i];
      sum += item.quadratic.gradient(x.items()[i], residuals[i]);
      layout.slopes(x.items()[i], x.top(), point.slopes()[i]);
      if (layout.intercepts()) {
        skewings[i] = item.skewing(x.intercepts()[i]);
        shiftedIntercepts[i] =
            item.intercept(x.intercepts()[i], skewings[i], x.items()[i], residuals[i]);
        point.intercepts()[i] = shiftedIntercepts[i] - layout.controlIntercept(x.top());
      }
    }
    return sum;
  }

  Evaluation evaluate(Expansion expansion, Coefficients x) {
    values++;
    Point point = Point.zeros(layout);
    double value = -place(expansion, x, point);
    for (int i = 0; i < x.intercepts().length; i++) {
      double variable = x.intercepts()[i];
      value += variable * variable / 2 + Math.log(skewings[i].slope());
    }
    value += logInterceptPrior(point);
    ControlExpansion controls = expansion.controls;
    if (controls != null) {
      double[] own = controls.parameters(x.top());
      value -= controls.quadratic.gradient(own, new double[own.length]);
      value += controls.logShiftDensity(x, shiftedIntercepts);
    }
    double logLikelihood = likelihood.value(point.intercepts(), point.slopes());
    value += logLikelihood;
    // Only a point absurdly far out overflows, and its density is 0 in floating point.
    return new Evaluation(
        Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY, logLikelihood, point);
  }

  /** The log prior density of the intercepts, up to a constant. */
  double logInterceptPrior(Point point) {
    double sum = 0;
    for (int i = 0; i < residuals.length && layout.intercepts(); i++) {
      double away = point.intercepts()[i] - model.interceptMean();
      sum -= away * away;
    }
    return sum / (2 * model.interceptVariance());
  }

  double logLikelihood(Point point) {
    values++;
    return likelihood.value(point.intercepts(), point.slopes());
  }

  /** The gradient by the top vector, the items' vectors and the intercepts' variables. */
  Coefficients gradient(Expansion expansion, Coefficients x) {
    gradients++;
    Point point = Point.zeros(layout);
    place(expansion, x, point);
    double[] byIntercept = score.intercepts();
    likelihood.gradient(point.intercepts(), point.slopes(), byIntercept, score.slopes());
    Coefficients gradient = Coefficients.zeros(layout, 0);
    for (int i = 0; i < residuals.length; i++) {
      double[] byVector = gradient.items()[i];
      System.arraycopy(score.slopes()[i], 0, byVector, 0, layout.columns());
      for (int j = 0; j < byVector.length; j++) {
        byVector[j] -= residuals[i][j];
      }
      double away = point.intercepts()[i] - model.interceptMean();
      byIntercept[i] = layout.intercepts() ? byIntercept[i] - away / model.interceptVariance() : 0;
    }
    if (expansion.controls != null) {
      addControls(expansion.controls, x, gradient);
    }
    for (int i = 0; i < x.intercepts().length; i++) {
      double variable = x.intercepts()[i];
      gradient.intercepts()[i] =
          variable
              + expansion.items[i].pullBack(
                  byIntercept[i], skewings[i], x.items()[i], residuals[i], gradient.items()[i]);
    }
    return gradient;
  }

  private void addControls(ControlExpansion controls, Coefficients x, Coefficients gradient) {
    int from = layout.columns();
    double[] own = controls.parameters(x.top());
    double[] residual = new double[own.length];
    controls.quadratic.gradient(own, residual);
    double[] byTop = gradient.top();
    for (int j = 0; j < own.length; j++) {
      byTop[from + j] = -residual[j];
      for (int i = 0; i < residuals.length; i++) {
        byTop[from + j] -= j == 0 ? score.intercepts()[i] : score.slopes()[i][j - 1];
      }
    }
    controls.logShiftDensity(x, shiftedIntercepts);
    controls.addShiftGradient(gradient, score.intercepts());
  }
}
