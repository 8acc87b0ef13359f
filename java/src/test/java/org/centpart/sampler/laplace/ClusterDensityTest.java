package org.centpart.sampler.laplace;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.laplace.Annealer.Schedule;
import org.junit.jupiter.api.Test;

/** The weight of a rare item among 90 covariates, and the annealing that averages it. */
class ClusterDensityTest {
  private static final Problem PROBLEM = new Problem(StrataPosterior.spec());
  private static final Conditions CONDITIONS = PROBLEM.firstConditions();

  private final ClusterDensity density = new ClusterDensity(PROBLEM, Monitor.NONE);

  private static Reference reference(int... items) {
    ItemSet set = new ItemSet(2);
    Arrays.stream(items).forEach(set::toggle);
    LaplaceFits fits = new LaplaceFits(PROBLEM, CONDITIONS, 0, Monitor.NONE);
    return new Reference(PROBLEM, set, fits.mode(set).expansion(), CONDITIONS);
  }

  @Property(seed = "1", tries = 10)
  void theGradientIsTheWeightsDerivative(@ForAll long seed, @ForAll boolean alone) {
    Reference reference = alone ? reference(1) : reference(0, 1);
    Rng rng = Rng.stream(seed, 0);
    double[] z = new double[reference.dimension];
    Arrays.setAll(z, j -> rng.normal());
    double[] gradient = new double[z.length];
    density.gradient(reference, z, CONDITIONS, gradient);
    for (int j = 0; j < z.length; j++) {
      double[] up = z.clone();
      double[] down = z.clone();
      up[j] += 1e-4;
      down[j] -= 1e-4;
      double rise =
          density.evaluate(reference, up, CONDITIONS).weight()
              - density.evaluate(reference, down, CONDITIONS).weight();
      assertEquals(rise / 2e-4, gradient[j], 1e-4 * (1 + Math.abs(gradient[j])));
    }
  }

  @Test
  void birthsAverageToTheEvidenceAndDeathsToItsInverse() {
    Reference reference = reference(1);
    double exact = StrataPosterior.cluster(false, true)[0];
    Hmc hmc = new Hmc(PROBLEM, density);
    Annealer annealer = new Annealer(hmc);
    Schedule schedule = Pilot.run(reference, hmc).schedule();
    Rng rng = Rng.stream(1, 0);
    Cluster cluster = annealer.birth(reference, CONDITIONS, schedule, rng).cluster();
    SummaryStatistics births = new SummaryStatistics();
    SummaryStatistics deaths = new SummaryStatistics();
    for (int trial = 0; trial < 1500; trial++) {
      for (int step = 0; step < 10; step++) {
        cluster = hmc.step(cluster, CONDITIONS, 1, schedule.kicks(), rng);
      }
      births.addValue(
          Math.exp(annealer.birth(reference, CONDITIONS, schedule, rng).weight() - exact));
      deaths.addValue(Math.exp(exact - annealer.death(cluster, CONDITIONS, schedule, rng)));
    }
    for (SummaryStatistics ratios : new SummaryStatistics[] {births, deaths}) {
      assertEquals(
          1,
          ratios.getMean(),
          5 * ratios.getStandardDeviation() / Math.sqrt((double) ratios.getN()));
    }
  }
}
