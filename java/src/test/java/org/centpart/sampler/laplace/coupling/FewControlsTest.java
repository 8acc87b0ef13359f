package org.centpart.sampler.laplace.coupling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.centpart.model.ControlPredictor;
import org.centpart.model.Kernels;
import org.centpart.model.ModelSpec;
import org.centpart.model.Multinomial;
import org.centpart.model.RegressionData;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.Chain;
import org.centpart.sampler.LaplaceSampler;
import org.centpart.sampler.approximation.Latents;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Test;

/** The steps that few controls add, each on its own. ExtendedModelsTest has the whole chain. */
class FewControlsTest {
  /** Three controls and twelve cases, in four rows whose covariate and weight all differ. */
  private static final double[] X = {1, -1, 0.5, 2};

  private static final double[] PEOPLE = {1, 2, 5, 7};
  private static final double[] CASE_ODDS = {2, 0.5, 4, 9};
  private static final int CONTROL_ROWS = 2;

  /** The offset belongs to the items' odds, which are given, so the shift must ignore it. */
  private static final Multinomial FAMILY =
      new Multinomial(
          new RegressionData(
              1,
              new int[] {-1, -1, 0, 0},
              new double[][] {X},
              0,
              new double[] {0, 0, 1, 1},
              new double[] {1, 1, 1, 1},
              PEOPLE,
              new double[] {0.3, 0, -0.5, 1}));

  private final ControlPredictor controls = new ControlPredictor(FAMILY.design(), Monitor.NONE);

  private static double[] features(double level, double slope) {
    return new double[] {level, slope, level * level, slope * slope, level * slope};
  }

  /** The moments of the shift, by quadrature, under independent normal priors of variance 2. */
  private static double[] exactMoments() {
    double[] sums = new double[5];
    double total = 0;
    for (int a = -100; a <= 100; a++) {
      for (int b = -100; b <= 100; b++) {
        double level = a / 10.0;
        double slope = b / 10.0;
        double mass = Math.exp(-(level * level + slope * slope) / 4);
        for (int row = 0; row < X.length; row++) {
          double odds = CASE_ODDS[row] * Math.exp(level + slope * X[row]);
          mass *= Math.pow((row < CONTROL_ROWS ? 1 : odds) / (1 + odds), PEOPLE[row]);
        }
        total += mass;
        Kernels.addScaled(mass, features(level, slope), sums, sums.length);
      }
    }
    double[] moments = new double[sums.length];
    Kernels.addScaled(1 / total, sums, moments, moments.length);
    return moments;
  }

  /** One long leapfrog step is often rejected, so that an error in the ratio shows. */
  @Test
  void theShiftAloneMatchesQuadrature() {
    ShiftUpdate update =
        new ShiftUpdate(
            controls, new Exposures(FAMILY.design()), new double[1][X.length], Rng.stream(1, 0));
    update.calibrate(new Latents(FAMILY.startingLatents(), new double[2]));
    update.steps = 1;
    double[][] shift = {{0, 0}};
    Supplier<double[]> move =
        () -> {
          double[] from = shift[0];
          ShiftUpdate.Prior prior =
              new ShiftUpdate.Prior(
                  new double[] {-from[0] / 2, -from[1] / 2}, new double[] {0.5, 0, 0.5});
          shift[0] = update.step(from, new double[][] {CASE_ODDS}, prior, false);
          return features(shift[0][0], shift[0][1]);
        };
    ChainChecks.assertMeans(move, exactMoments(), 200_000);
  }

  /** The chain is exact only if the shift that is found depends on the model's exposures alone. */
  @Property(seed = "1", tries = 50)
  void theTrendLeavesTheSameExposuresWhateverTheShift(@ForAll long seed) {
    Rng rng = Rng.stream(seed, 0);
    double[][] typical = FAMILY.startingLatents();
    ExposureTrend trend = new ExposureTrend(controls, new double[][] {PEOPLE}, new double[1][4]);
    double[][] plain = {Arrays.stream(PEOPLE).map(rng::gamma).toArray()};
    double[] shift = {rng.normal(), rng.normal()};
    double[][] shifted = {new double[X.length]};
    Arrays.setAll(shifted[0], r -> plain[0][r] * Math.exp(shift[0] + shift[1] * X[r]));
    double[] found = trend.remove(plain, typical, new double[2]);
    double[] change = trend.remove(shifted, typical, new double[] {-shift[0], -shift[1]});
    assertArrayEquals(found, new double[] {shift[0] + change[0], shift[1] + change[1]}, 1e-9);
    assertArrayEquals(plain[0], shifted[0], 1e-9);
  }

  /** Three items of 2,000 cases against 20 controls, whose shared error dwarfs their own. */
  @Test
  void theSharedErrorMixes() {
    int[] item = {-1, -1, 0, 0, 1, 1, 2, 2};
    double[] x = IntStream.range(0, item.length).mapToDouble(row -> row % 2).toArray();
    double[] cases = Arrays.stream(item).mapToDouble(i -> i < 0 ? 0 : 1).toArray();
    double[] people = {12, 8, 1000, 1000, 960, 1040, 500, 1500};
    RegressionData d = RegressionData.of(3, item, new double[][] {x}, cases);
    Multinomial family =
        new Multinomial(
            new RegressionData(3, item, d.columns(), 0, cases, d.trials(), people, d.offset()));
    ModelSpec spec = new ModelSpec(family, ModelSpec.logistic(d, 25, 2).priors());
    CenteredPrior prior = CenteredPrior.of(Base.dirichletProcess(1), new int[3], 0);
    Chain chain =
        LaplaceSampler.of(spec)
            .chain(prior, new int[3], 200, Rng.stream(1, 0), 1 << 20, Monitor.NONE);
    double[] slopes = new double[2200];
    for (int i = 0; i < slopes.length; i++) {
      chain.step(i);
      slopes[i] = chain.draw().coefficients()[0][0];
    }
    double lagged =
        new PearsonsCorrelation()
            .correlation(
                Arrays.copyOfRange(slopes, 200, 2199), Arrays.copyOfRange(slopes, 201, 2200));
    assertTrue(lagged < 0.5, "successive draws have a correlation of " + lagged);
  }
}
