package org.centpart.sampler.alike;

/**
 * The increasing map under which the log of a gamma variable is nearly normal, in both tails (Temme
 * 1979): the root a of exp(a) - 1 - a = t^2 / 2 that has the sign of t.
 *
 * @param ratio the root over t
 * @param slope the root's derivative
 * @param logSlopeDerivative the derivative of the log of the slope
 */
record LogGammaMap(double ratio, double slope, double logSlopeDerivative) {
  /** Below this the series is exact to rounding, and the closed forms cancel. */
  private static final double SMALL = 1e-3;

  private static final int MOST_STEPS = 50;

  static LogGammaMap at(double t) {
    double series = 1 + t * (t * (1.0 / 36 - t / 270) - 1.0 / 6);
    if (Math.abs(t) < SMALL) {
      double slope = 1 + t * (t * (1.0 / 12 - t * (2.0 / 135)) - 1.0 / 3);
      return new LogGammaMap(series, slope, t / 18 - 1.0 / 3);
    }
    double half = t * t / 2;
    double root = Math.abs(t) < 2.5 ? t * series : t < 0 ? -1 - half : Math.log(3 + half);
    double growth = Math.expm1(root);
    for (int k = 0; k < MOST_STEPS; k++) {
      double step = (growth - root - half) / growth;
      root -= step;
      growth = Math.expm1(root);
      // Newton's method doubles the digits, so the root is now exact to rounding.
      if (!(Math.abs(step) > 1e-8 * Math.abs(root))) {
        break;
      }
    }
    double slope = t / growth;
    return new LogGammaMap(root / t, slope, (1 - (1 + growth) * slope * slope) / t);
  }
}
