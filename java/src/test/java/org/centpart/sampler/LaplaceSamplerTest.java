package org.centpart.sampler;

import static org.centpart.sampler.LogisticExample.DP;
import static org.centpart.sampler.LogisticExample.shared;
import static org.centpart.sampler.LogisticExample.spec;
import static org.centpart.sampler.LogisticExample.stacked;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.model.RegressionData;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LaplaceSamplerTest {
  @ParameterizedTest
  @MethodSource("org.centpart.sampler.gibbs.ChainChecks#priors")
  void matchesQuadratureUnderEveryPrior(CenteredPrior prior) {
    LogisticSpec spec = spec(stacked(), false);
    LogisticExample.assertExact(spec.laplace(), spec, prior);
  }

  @ParameterizedTest
  @CsvSource({"false,true", "true,false", "true,true"})
  void matchesQuadratureInEveryLayout(boolean controls, boolean clusterIntercept) {
    LogisticSpec spec = spec(controls ? shared() : stacked(), clusterIntercept);
    LogisticExample.assertExact(spec.laplace(), spec, DP);
  }

  @Test
  void logPosteriorIsTheJointDensityUpToAConstant() {
    LogisticExample.assertLogPosterior(spec(shared(), false).laplace());
  }

  /**
   * The bits of a number choose the family, the intercepts, the hierarchy, a common term, and
   * whether the controls are few.
   */
  private static Sampler variant(int bits) {
    RegressionData d = shared();
    d.weights()[0] = (bits & 16) == 0 ? 2 : 20;
    double[][] columns = {d.columns()[0], {1, 0, 0, 1, 1, 0, 1, 0, 0, 0, 1, 1}};
    RegressionData data =
        new RegressionData(
            d.items(),
            d.item(),
            columns,
            bits & 1,
            d.response(),
            d.trials(),
            d.weights(),
            d.offset());
    boolean multinomial = (bits & 2) != 0;
    return spec(multinomial, data, (bits & 4) != 0, (bits & 8) == 0 ? 0 : 1).laplace();
  }

  @Property(seed = "1", tries = 150)
  void resumesBitForBit(
      @ForAll long seed,
      @ForAll @IntRange(max = 12) int prior,
      @ForAll @IntRange(min = 1, max = 15) int stop,
      @ForAll @IntRange(max = 31) int bits)
      throws IOException {
    ChainChecks.assertResumes(
        variant(bits), ChainChecks.priors().toList().get(prior).getPayload(), seed, stop);
  }

  @Property(seed = "1", tries = 40)
  void cachesChangeNoDraw(@ForAll long seed, @ForAll @IntRange(max = 31) int bits) {
    Sampler sampler = variant(bits);
    int[] start = {0, 1, 2, 3, 4};
    Chain starved = sampler.chain(DP, start, 20, Rng.stream(seed, 0), 0, Monitor.NONE);
    Chain fed = sampler.chain(DP, start, 20, Rng.stream(seed, 0), 1 << 24, Monitor.NONE);
    for (int i = 0; i < 50; i++) {
      starved.step(i);
      fed.step(i);
      assertArrayEquals(ChainChecks.contents(fed.draw()), ChainChecks.contents(starved.draw()));
    }
  }

  @Test
  void stopsWhenAsked() {
    ChainChecks.assertStops(spec(shared(), false).laplace());
  }
}
