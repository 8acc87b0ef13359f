package org.centpart.sampler.alike;

import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;

class LogGammaMapTest {
  private static double root(double t) {
    return t * LogGammaMap.at(t).ratio();
  }

  /** A wrong slope would be a wrong Jacobian, and so a wrong posterior. */
  @Property(tries = 500, seed = "1")
  void theRootSolvesItsEquationAndTheSlopeIsItsDerivative(
      @ForAll @DoubleRange(min = -30, max = 30) @Scale(5) double t) {
    double root = root(t);
    assertEquals(t * t / 2, Math.expm1(root) - root, 1e-12 * (1 + t * t));
    assertEquals(Math.signum(t), Math.signum(root));
    double step = 1e-5;
    assertEquals((root(t + step) - root(t - step)) / (2 * step), LogGammaMap.at(t).slope(), 1e-6);
  }
}
