package org.centpart.sampler.laplace;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.LogisticSpec;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The multinomial model, common terms and the hierarchical prior, alone and together. */
class ExtendedModelsTest {
  /** Nine cases, and six controls in each copy: one copy is few controls, and two are many. */
  private static LogisticSpec spec(
      boolean multinomial, int items, int commons, double scale, int copies) {
    double[][] columns = {{0, 1, -1, 1, 0.5, -1, 0, 1}, {0, 1, 0.5, 1, -1, 1, 1, 0}};
    double[] ones = new double[8];
    Arrays.fill(ones, 1);
    RegressionData data =
        new RegressionData(
            items,
            new int[] {-1, -1, -1, 0, 0, 1, 1, items - 1},
            Arrays.copyOf(columns, 1 + commons),
            commons,
            new double[] {0, 0, 0, 1, 1, 1, 1, 1},
            ones,
            new double[] {3 * copies, copies, 2 * copies, 3, 2, 2, 1, 1},
            new double[] {0, 0.3, 0, 0, -0.4, 0, 0, 0});
    NormalPrior slopes = NormalPrior.isotropic(1, 0.2, scale > 0 ? 0.4 : 0.7);
    return new LogisticSpec(
        multinomial,
        data,
        new ParameterPriors(
            false, -0.5, 0.3, slopes, scale, NormalPrior.isotropic(commons, 0.1, 0.3)));
  }

  private static Chain chain(LogisticSpec spec, CenteredPrior prior) {
    int[] start = new int[prior.items()];
    return spec.laplace().chain(prior, start, 200, Rng.stream(1, 0), 1 << 24, Monitor.NONE);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 3, 0, 0, 1, 15",
    "true, 3, 0, 0, 2, 15",
    "true, 2, 1, 0, 1, 21",
    "true, 2, 1, 0, 2, 21",
    "false, 2, 1, 0, 1, 21",
    "false, 2, 0, 0.6, 1, 65",
    "false, 2, 1, 0.6, 1, 49",
    "true, 2, 1, 0.6, 1, 49",
    "true, 2, 1, 0.6, 2, 49"
  })
  void matchesQuadrature(
      boolean multinomial, int items, int commons, double scale, int copies, int nodes) {
    LogisticSpec spec = spec(multinomial, items, commons, scale, copies);
    CenteredPrior prior = CenteredPrior.of(Base.dirichletProcess(1), new int[items], 0.5);
    GridPosterior exact = new GridPosterior(spec, nodes);
    ChainChecks.assertMeans(
        chain(spec, prior), exact::features, exact.expectations(prior), 100_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void logPosteriorIsTheJointDensityUpToAConstant(int copies) {
    LogisticSpec spec = spec(/* multinomial= */ true, 3, 1, 0.6, copies);
    RegressionData data = spec.data();
    CenteredPrior prior = CenteredPrior.of(Base.dirichletProcess(1), new int[3], 0.5);
    Chain chain = chain(spec, prior);
    double[] gaps = new double[300];
    for (int i = 0; i < gaps.length; i++) {
      chain.step(i);
      Draw draw = chain.draw();
      double mean = draw.hyperparameters()[0];
      double scale = draw.hyperparameters()[1];
      gaps[i] = prior.logDensity(draw.labels()) - draw.logPosterior();
      gaps[i] +=
          normal(draw.common()[0], 0.1, 0.3) + normal(mean, 0.2, 0.4) + normal(scale, 0, 0.36);
      for (double[] slopes : draw.coefficients()) {
        gaps[i] += normal(slopes[0], mean, scale * scale);
      }
      gaps[i] += Arrays.stream(draw.intercepts()).map(level -> normal(level, -0.5, 0.3)).sum();
      for (int r = 0; r < data.rows(); r++) {
        double total = 1;
        for (int item = 0; item < 3; item++) {
          double linear = draw.intercepts()[item] + data.offset()[r];
          linear += draw.coefficients()[draw.labels()[item]][0] * data.columns()[0][r];
          linear += draw.common()[0] * data.columns()[1][r];
          total += Math.exp(linear);
          gaps[i] += item == data.item()[r] ? data.weights()[r] * linear : 0;
        }
        gaps[i] -= data.weights()[r] * Math.log(total);
      }
      assertEquals(gaps[0], gaps[i], 1e-9, "iteration " + i);
    }
  }

  private static double normal(double x, double mean, double variance) {
    return -((x - mean) * (x - mean) / variance + Math.log(2 * Math.PI * variance)) / 2;
  }
}
