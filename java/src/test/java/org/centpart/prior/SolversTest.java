package org.centpart.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

class SolversTest {
  @Property(tries = 300, seed = "1")
  void totalsEqualThoseOfEnumeration(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int items) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior prior = RandomPrior.of(items, rng);
    Solver solver = Solvers.of(prior.base(), prior.distance(), Solvers.MOST_TERMS, Monitor.NONE);
    DistanceLaw law = Enumeration.law(prior.base(), prior.distance(), Monitor.NONE);
    double psi = Math.exp(10 * rng.uniform() - 2);
    assertEquals(prior.logTotal(psi), solver.logTotal(psi), 1e-9);
    assertEquals(prior.logTotal(psi), law.logTotal(psi), 1e-9);
  }

  @Test
  void theRecursionNeitherOverflowsNorUnderflows() {
    int[] center = new int[400];
    center[0] = 1;
    CenterDistance distance = CenterDistance.of(Metric.VI, center);
    for (Base base : new Base[] {Base.uniform(), Base.dirichletProcess(1e-30)}) {
      Solver solver = Solvers.of(base, distance, Solvers.MOST_TERMS, Monitor.NONE);
      assertEquals(base.logTotal(400), solver.logTotal(0), 1e-8);
      assertEquals(base.logWeight(new int[] {1, 399}), solver.logTotal(1e12), 1e-6);
    }
  }
}
