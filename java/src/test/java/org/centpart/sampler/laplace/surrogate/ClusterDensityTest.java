package org.centpart.sampler.laplace.surrogate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.approximation.SharedParameters;
import org.centpart.sampler.laplace.StrataPosterior;
import org.centpart.sampler.laplace.cluster.Annealer;
import org.centpart.sampler.laplace.cluster.Annealer.Schedule;
import org.centpart.sampler.laplace.cluster.Cluster;
import org.centpart.sampler.laplace.cluster.ClusterDensity;
import org.centpart.sampler.laplace.cluster.Hmc;
import org.centpart.sampler.laplace.cluster.ItemSet;
import org.centpart.sampler.laplace.cluster.Reference;
import org.junit.jupiter.api.Test;

/** The weight of a rare item among 90 covariates, and the annealing that averages it. */
class ClusterDensityTest {
  private static final ClusterModel MODEL = new ClusterModel(StrataPosterior.spec());
  private static final SharedParameters SHARED = MODEL.startingParameters();

  private final ClusterDensity density = new ClusterDensity(MODEL, Monitor.NONE);

  private static Reference reference(int... items) {
    ItemSet set = new ItemSet(2);
    Arrays.stream(items).forEach(set::toggle);
    LaplaceFits fits = new LaplaceFits(MODEL, SHARED, 0, Monitor.NONE);
    return new Reference(MODEL, set, fits.mode(set).expansion(), SHARED);
  }

  @Property(seed = "1", tries = 10)
  void theGradientIsTheWeightsDerivative(@ForAll long seed, @ForAll boolean alone) {
    Reference reference = alone ? reference(1) : reference(0, 1);
    Rng rng = Rng.stream(seed, 0);
    double[] z = new double[reference.dimension];
    Arrays.setAll(z, j -> rng.normal());
    double[] gradient = new double[z.length];
    density.gradient(reference, z, SHARED, gradient);
    for (int j = 0; j < z.length; j++) {
      double[] up = z.clone();
      double[] down = z.clone();
      up[j] += 1e-4;
      down[j] -= 1e-4;
      double rise =
          density.evaluate(reference, up, SHARED).weight()
              - density.evaluate(reference, down, SHARED).weight();
      assertEquals(rise / 2e-4, gradient[j], 1e-4 * (1 + Math.abs(gradient[j])));
    }
  }

  @Property(seed = "1", tries = 10)
  void locatingAClusterUndoesTheMap(@ForAll long seed, @ForAll boolean alone) {
    Reference reference = alone ? reference(1) : reference(0, 1);
    Rng rng = Rng.stream(seed, 0);
    double[] shift = new double[1 + MODEL.width];
    Arrays.setAll(shift, j -> rng.normal());
    SharedParameters shifted = MODEL.withLatents(SHARED, new Latents(new double[0][], shift));
    double[] z = new double[reference.dimension];
    Arrays.setAll(z, j -> 3 * rng.normal());
    Cluster cluster = density.evaluate(reference, z, shifted);
    Cluster found =
        density.locate(reference, cluster.coefficients(), cluster.intercepts(), shifted);
    assertArrayEquals(z, found.z(), 1e-8);
  }

  @Test
  void birthsAverageToTheEvidenceAndDeathsToItsInverse() {
    Reference reference = reference(1);
    double exact = StrataPosterior.cluster(false, true)[0];
    Hmc hmc = new Hmc(MODEL, density);
    Annealer annealer = new Annealer(hmc);
    Schedule schedule = Pilot.run(reference, hmc).schedule();
    Rng rng = Rng.stream(1, 0);
    Cluster cluster = annealer.birth(reference, SHARED, schedule, rng).cluster();
    SummaryStatistics births = new SummaryStatistics();
    SummaryStatistics deaths = new SummaryStatistics();
    for (int trial = 0; trial < 1500; trial++) {
      for (int step = 0; step < 10; step++) {
        cluster = hmc.step(cluster, SHARED, 1, schedule.kicks(), rng);
      }
      births.addValue(Math.exp(annealer.birth(reference, SHARED, schedule, rng).weight() - exact));
      deaths.addValue(Math.exp(exact - annealer.death(cluster, SHARED, schedule, rng)));
    }
    for (SummaryStatistics ratios : new SummaryStatistics[] {births, deaths}) {
      assertEquals(
          1,
          ratios.getMean(),
          5 * ratios.getStandardDeviation() / Math.sqrt((double) ratios.getN()));
    }
  }
}
