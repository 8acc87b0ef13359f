package org.centpart.sampler;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.model.GaussianSpec;
import org.centpart.model.RegressionData;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.InputException;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.conjugate.GaussianExample;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConjugateSamplerTest {
  private static final CenteredPrior DP =
      CenteredPrior.of(Base.dirichletProcess(1), new int[ITEMS], 0);

  @ParameterizedTest
  @MethodSource("org.centpart.sampler.gibbs.ChainChecks#priors")
  void bothAlgorithmsMatchTheClosedForm(CenteredPrior prior) {
    for (boolean clusterIntercept : new boolean[] {false, true}) {
      GaussianSpec spec = GaussianExample.spec(clusterIntercept);
      for (boolean gibbs : new boolean[] {false, true}) {
        ChainChecks.assertExact(
            ConjugateSampler.of(spec, gibbs),
            prior,
            members -> GaussianExample.posterior(spec, members),
            25_000);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void logPosteriorIsThePartitionsUpToAConstant(boolean clusterIntercept) {
    GaussianSpec spec = GaussianExample.spec(clusterIntercept);
    Chain chain = ChainChecks.start(ConjugateSampler.of(spec, false), DP, 1, Monitor.NONE);
    double[] gaps = new double[100];
    for (int i = 0; i < gaps.length; i++) {
      chain.step(i);
      Draw draw = chain.draw();
      gaps[i] = DP.logDensity(draw.labels()) - draw.logPosterior();
      for (int k = 0; k < draw.sigmas().length; k++) {
        int members = ChainChecks.members(draw.labels(), k);
        gaps[i] += GaussianExample.posterior(spec, members).logEvidence();
      }
      assertEquals(gaps[0], gaps[i], 1e-9);
    }
  }

  /**
   * The base forbids a cluster of one row in all but name: only a split can open the second
   * cluster.
   */
  @Test
  void theDefaultSplitsWhatReseatingCannot() {
    int rows = 400;
    Rng rng = Rng.stream(1, 0);
    int[] item = new int[rows];
    int[] truth = new int[rows];
    double[] y = new double[rows];
    Arrays.setAll(item, i -> i);
    Arrays.setAll(truth, i -> i % 2);
    Arrays.setAll(y, i -> 30.0 * truth[i] + rng.normal());
    GaussianSpec spec =
        GaussianExample.spec(RegressionData.of(rows, item, new double[2][rows], y), true);
    CenteredPrior stingy = CenteredPrior.of(Base.dirichletProcess(1e-30), new int[rows], 0);
    for (boolean gibbs : new boolean[] {false, true}) {
      Chain chain = ChainChecks.start(ConjugateSampler.of(spec, gibbs), stingy, 1, Monitor.NONE);
      for (int i = 0; i < 20; i++) {
        chain.step(i);
      }
      assertArrayEquals(gibbs ? new int[rows] : truth, chain.draw().labels());
    }
  }

  @Property(seed = "1", tries = 60)
  void resumesBitForBit(
      @ForAll long seed,
      @ForAll @IntRange(max = 12) int prior,
      @ForAll @IntRange(max = 15) int stop,
      @ForAll boolean gibbs,
      @ForAll boolean clusterIntercept)
      throws IOException {
    Sampler sampler = ConjugateSampler.of(GaussianExample.spec(clusterIntercept), gibbs);
    ChainChecks.assertResumes(
        sampler, ChainChecks.priors().toList().get(prior).getPayload(), seed, stop);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stopsWhenAsked(boolean gibbs) {
    ChainChecks.assertStops(ConjugateSampler.of(GaussianExample.spec(false), gibbs));
  }

  @Test
  void refusesWhatItCannotFit() {
    GaussianSpec huge = GaussianExample.spec(false);
    huge.data().response()[0] = 1e200;
    assertRefused("Rescale", huge);
    GaussianSpec controls = GaussianExample.spec(false);
    controls.data().item()[0] = RegressionData.CONTROL;
    assertRefused("shared controls", controls);
  }

  private static void assertRefused(String cause, GaussianSpec spec) {
    Exception e = assertThrows(InputException.class, () -> ConjugateSampler.of(spec, false));
    assertTrue(e.getMessage().contains(cause), e.getMessage());
  }
}
