package org.centpart.sampler.laplace.cluster;

/** The Cornish-Fisher map from a normal variable to the log of a gamma one. It always increases. */
final class CornishFisher {
  private CornishFisher() {}

  /** The skewed value of x. The bend is the third derivative of the log density over the second. */
  static double map(double bend, double x) {
    double t = bend * x;
    return x * (1 + t * (t * (1.0 / 36) - 1.0 / 6));
  }

  /** The inverse of {@link #map}, by Newton's method, which cannot fail on a rising cubic. */
  static double inverse(double bend, double y) {
    double x = y;
    double step;
    do {
      step = (map(bend, x) - y) / steepness(bend * x);
      x -= step;
    } while (Math.abs(step) > 1e-9 * Math.abs(x));
    return x;
  }

  /** The derivative of {@link #map}, at t = bend x. */
  static double steepness(double t) {
    return 1 + t * (t * (1.0 / 12) - 1.0 / 3);
  }

  /** Carries a force back through {@link #map}, and adds that of its log Jacobian. */
  static double pullBack(double force, double bend, double x) {
    double t = bend * x;
    double steepness = steepness(t);
    return force * steepness + bend * (t * (1.0 / 6) - 1.0 / 3) / steepness;
  }
}
