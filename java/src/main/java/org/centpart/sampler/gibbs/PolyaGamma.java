package org.centpart.sampler.gibbs;

import org.centpart.runtime.Rng;

/**
 * Exact draws from the Pólya-Gamma distribution PG(b, c) of Polson, Scott and Windle (2013), for
 * any shape b &ge; 0 and tilt c.
 *
 * <p>PG(b, c) is a quarter of J(b, z), the Jacobi distribution tilted by exp(-z²x/2) with z =
 * |c|/2. Shapes add, so a draw is a sum over the whole part of b and its fraction. Each summand is
 * a rejection draw, decided by the partial sums of the density's alternating series.
 */
final class PolyaGamma {
  /** Where Devroye's envelope passes from one series of the density to the other. */
  private static final double JOIN = 0.64;

  /** The mass of the untilted envelope left of the join: 4 Φ(-1 / √0.64). */
  private static final double LEFT_MASS = 0.4225990946674211;

  /** From this z on, the inverse Gaussian envelope is the tighter one. */
  private static final double STEEP = 1;

  /** Beyond this x the density is under 1e-22 of the envelope, which no uniform draw resolves. */
  private static final double FAR = 50;

  private static final double PI_SQUARED = Math.PI * Math.PI;

  private PolyaGamma() {}

  /** Draws from PG(shape, tilt), in time proportional to the shape. */
  static double draw(double shape, double tilt, Rng rng) {
    if (Double.isNaN(tilt)) {
      throw new IllegalArgumentException("The tilt is not a number.");
    }
    double z = 0.5 * Math.abs(tilt);
    double sum = 0;
    double left = shape;
    for (; left >= 1; left--) {
      sum += z < STEEP ? underTwoPieces(z, rng) : underInverseGaussian(1, z, rng);
    }
    return 0.25 * (left > 0 ? sum + underInverseGaussian(left, z, rng) : sum);
  }

  /**
   * J(1, z) by Devroye's (2009) envelope. The left piece is tilted by rejection, so that its mass
   * is a constant and no normal integral is needed.
   */
  private static double underTwoPieces(double z, Rng rng) {
    double rate = PI_SQUARED / 8 + 0.5 * z * z;
    double rightMass = 0.5 * Math.PI * Math.exp(-rate * JOIN) / rate;
    while (true) {
      double x;
      double decay;
      if (rng.uniform() * (LEFT_MASS + rightMass) < rightMass) {
        x = JOIN + rng.exponential() / rate;
        decay = 0.5 * PI_SQUARED * x;
      } else {
        x = levyBelowJoin(rng);
        if (rng.exponential() < 0.5 * z * z * x) {
          continue;
        }
        decay = 2 / x;
      }
      if (belowUnitSeries(rng.uniform(), decay)) {
        return x;
      }
    }
  }

  /** The inverse square of a normal draw from the tail beyond 1 / √JOIN. */
  private static double levyBelowJoin(Rng rng) {
    double excess;
    do {
      excess = rng.exponential();
    } while (excess * excess * JOIN > 2 * rng.exponential());
    double root = 1 + JOIN * excess;
    return JOIN / (root * root);
  }

  /** Whether u is below the sum of (-1)^n (2n + 1) exp(-n (n + 1) decay), for decay &ge; 3.125. */
  private static boolean belowUnitSeries(double u, double decay) {
    // The second term is at most 3 exp(-6.25).
    if (u < 0.994) {
      return true;
    }
    double sum = 1;
    for (int n = 1; ; n += 2) {
      sum -= (2 * n + 1) * Math.exp(-decay * n * (n + 1));
      if (u < sum) {
        return true;
      }
      sum += (2 * n + 3) * Math.exp(-decay * (n + 1) * (n + 2));
      if (u >= sum) {
        return false;
      }
    }
  }

  /**
   * J(h, z) for h &le; 1. The series' first term, an inverse Gaussian kernel, bounds the density
   * everywhere: the stable law of index 1/2 is J(h, 0) plus a compound Poisson variable that is 0
   * with probability 2^-h. At least half of the proposals are accepted.
   */
  private static double underInverseGaussian(double h, double z, Rng rng) {
    while (true) {
      // Michael, Schucany and Haas (1976), in a form that holds at z = 0 and does not cancel.
      double normal = Math.abs(rng.normal());
      double root = 2 * h / (normal + Math.sqrt(normal * normal + 4 * h * z));
      double x = root * root;
      double share = x * z / h;
      if (rng.uniform() * (1 + share) > 1) {
        x /= share * share;
      }
      if (x < FAR && belowSeries(rng.uniform(), h, x)) {
        return x;
      }
    }
  }

  /** Whether u is below the density of J(h, 0) at x, divided by the first term of its series. */
  private static boolean belowSeries(double u, double h, double x) {
    double sum = 1;
    double term = 1;
    for (int n = 0; ; n++) {
      double odd = 2 * n + h;
      double ratio = (n + h) * (odd + 2) / ((n + 1) * odd) * Math.exp(-2 * (odd + 1) / x);
      term *= ratio;
      boolean lowerBound = n % 2 == 0;
      sum += lowerBound ? -term : term;
      // The ratios fall with n, so the partial sums bracket the limit once one is below 1.
      if (ratio < 1 && lowerBound == (u < sum)) {
        return lowerBound;
      }
    }
  }
}
