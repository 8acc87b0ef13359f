package org.centpart.sampler;

import static org.centpart.sampler.LogisticExample.DP;
import static org.centpart.sampler.LogisticExample.shared;
import static org.centpart.sampler.LogisticExample.spec;
import static org.centpart.sampler.LogisticExample.stacked;
import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.model.RegressionData;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.InputException;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PolyaGammaSamplerTest {
  @ParameterizedTest
  @MethodSource("org.centpart.sampler.gibbs.ChainChecks#priors")
  void matchesQuadratureUnderEveryPrior(CenteredPrior prior) {
    assertExact(spec(stacked(), false), prior, 2);
  }

  @ParameterizedTest
  @CsvSource({"false,false,1", "false,true,3", "true,false,1", "true,true,4"})
  void matchesQuadratureInEveryLayout(boolean controls, boolean clusterIntercept, int auxiliary) {
    assertExact(spec(controls ? shared() : stacked(), clusterIntercept), DP, auxiliary);
  }

  @Test
  void swapsCountTheSharedControls() {
    assertExact(spec(shared(), false), ChainChecks.priors().toList().get(11).getPayload(), 1);
  }

  private static Sampler sampler(LogisticSpec spec, int auxiliary) {
    return PolyaGammaSampler.of(spec.data(), spec.priors(), auxiliary);
  }

  private static void assertExact(LogisticSpec spec, CenteredPrior prior, int auxiliary) {
    LogisticExample.assertExact(sampler(spec, auxiliary), spec, prior);
  }

  @Test
  void logPosteriorIsTheJointDensityUpToAConstant() {
    LogisticExample.assertLogPosterior(sampler(spec(shared(), false), 3));
  }

  @Property(seed = "1", tries = 60)
  void resumesBitForBit(
      @ForAll long seed,
      @ForAll @IntRange(max = 12) int prior,
      @ForAll @IntRange(max = 15) int stop,
      @ForAll boolean controls,
      @ForAll boolean clusterIntercept)
      throws IOException {
    Sampler sampler = sampler(spec(controls ? shared() : stacked(), clusterIntercept), 2);
    ChainChecks.assertResumes(
        sampler, ChainChecks.priors().toList().get(prior).getPayload(), seed, stop);
  }

  @Test
  void stopsWhenAsked() {
    ChainChecks.assertStops(sampler(spec(shared(), false), 1));
  }

  @Test
  void refusesWhatItCannotFit() {
    RegressionData d = stacked();
    assertRefused("`auxiliary`", spec(d, false), 0);
    assertRefused("cp_hierarchical", spec(/* multinomial= */ false, d, false, 1), 1);
    RegressionData common =
        new RegressionData(
            ITEMS, d.item(), d.columns(), 1, d.response(), d.trials(), d.weights(), d.offset());
    assertRefused("`common`", spec(common, false), 1);
    d.trials()[0] = 2e9;
    assertRefused("a billion", spec(d, false), 1);
  }

  private static void assertRefused(String cause, LogisticSpec spec, int auxiliary) {
    Exception e = assertThrows(InputException.class, () -> sampler(spec, auxiliary));
    assertTrue(e.getMessage().contains(cause), e.getMessage());
  }
}
