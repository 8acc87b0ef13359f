package org.centpart.sampler.alike;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.Stream;
import org.centpart.model.Family;
import org.centpart.model.FamilyList;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.sampler.AlikeSampler;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.centpart.sampler.gibbs.ChainChecks;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AlikeChainTest {
  private static final int WARMUP = 200;

  static Stream<Named<Family>> families() {
    return FamilyList.examples().entrySet().stream()
        .map(entry -> Named.of(entry.getKey(), entry.getValue().apply(Rng.stream(3, 0))));
  }

  static Stream<Named<CenteredPrior>> priors() {
    return ChainChecks.priors();
  }

  private static Chain chain(AlikeModel model, CenteredPrior prior, long seed) {
    Rng rng = Rng.stream(seed, 0);
    int[] start = prior.start(new int[prior.items()], rng);
    return AlikeSampler.of(model).chain(prior, start, WARMUP, rng, 0, Monitor.NONE);
  }

  private static void assertExact(AlikeModel model, CenteredPrior prior, int draws) {
    Chain chain = chain(model, prior, 1);
    new ImportancePosterior(model, prior, 5 * draws)
        .assertMatches(
            iteration -> {
              chain.step(iteration);
              return chain.draw();
            },
            WARMUP,
            draws);
  }

  /** About as much information as one case for each item. */
  private static Family weakened(Family family) {
    double cases = 0;
    for (int item = 0; item < family.items(); item++) {
      cases += family.effectiveCases(item) / family.items();
    }
    return new WeakenedFamily(family, 1 / (1 + cases), 1);
  }

  @ParameterizedTest
  @MethodSource("families")
  void everyFamilyHasItsExactPosteriorWithACommonTerm(Family family) {
    assertExact(
        AlikeExamples.model(weakened(family), 1, 0.5, 0.5),
        AlikeExamples.pairs(family.items(), 1),
        25_000);
  }

  @ParameterizedTest
  @MethodSource("priors")
  void everyPriorOnThePartitionHasItsExactPosterior(CenteredPrior prior) {
    assertExact(AlikeExamples.model(AlikeExamples.estimates(), 0, 0.5, 0.5), prior, 25_000);
  }

  @Test
  void identicalItemsHaveTheirExactPosterior() {
    Family family = weakened(FamilyList.examples().get("multinomial").apply(Rng.stream(4, 0)));
    assertExact(AlikeExamples.model(family, 0, 0, 0.5), AlikeExamples.pairs(4, 1), 25_000);
  }

  @ParameterizedTest
  @MethodSource("families")
  void aRestoredChainGoesOnBitForBit(Family family) throws IOException {
    AlikeModel model = AlikeExamples.model(family, 1, 0.5, 0.5);
    CenteredPrior prior = AlikeExamples.pairs(family.items(), 1);
    Chain whole = chain(model, prior, 1);
    Chain broken = chain(model, prior, 1);
    for (int i = 0; i < WARMUP + 30; i++) {
      whole.step(i);
      broken.step(i);
      if (i % 7 == 0) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        broken.save(new DataOutputStream(bytes));
        broken = chain(model, prior, 2);
        broken.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
      }
    }
    assertArrayEquals(contents(whole), contents(broken));
  }

  private static Object[] contents(Chain chain) {
    Draw draw = chain.draw();
    Draw.Alike alike = draw.alike();
    return new Object[] {
      ChainChecks.contents(draw),
      alike.itemCoefficients(),
      alike.mean(),
      alike.within(),
      alike.between(),
      chain.statistics()
    };
  }

  @Test
  void aChainStopsWhenItIsCancelled() {
    ChainChecks.assertStops(
        AlikeSampler.of(AlikeExamples.model(AlikeExamples.estimates(), 0, 0.5, 0.5)));
  }
}
