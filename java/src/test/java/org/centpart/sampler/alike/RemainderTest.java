package org.centpart.sampler.alike;

import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.model.Family;
import org.centpart.model.FamilyList;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

class RemainderTest {
  private static final double STEP = 1e-5;

  /** A wrong gradient would leave the chain exact, and only make it slow. */
  @Property(tries = 12, seed = "1")
  void theGradientInTheWhitenedVariablesMatchesFiniteDifferences(
      @ForAll long seed, @ForAll @IntRange(max = 1) int commons, @ForAll boolean identical) {
    for (var example : FamilyList.examples().entrySet()) {
      Rng rng = Rng.stream(seed, 0);
      Family family = example.getValue().apply(rng);
      AlikeModel model = AlikeExamples.model(family, commons, identical ? 0 : 0.5, 0.5);
      CenteredPrior prior = AlikeExamples.pairs(family.items(), 1);
      AlikeChain chain =
          new AlikeChain(model, prior, new int[family.items()], 0, rng, Monitor.NONE);
      chain.step(0);
      Whitening map = chain.steps.position().whitening();
      Remainder remainder = chain.steps.remainder;
      Coefficients z = map.whiten(chain.steps.position().coefficients()).noise(rng);
      Coefficients direction = z.noise(rng);
      Coefficients gradient = map.pullBack(remainder.gradient(map.expansion, map.color(z)));
      double before = gradient.sumOfSquares() + direction.sumOfSquares();
      gradient.addScaled(1, direction);
      double slope = (gradient.sumOfSquares() - before) / 2;

      z.addScaled(STEP, direction);
      double above = remainder.evaluate(map.expansion, map.color(z)).value();
      z.addScaled(-2 * STEP, direction);
      double below = remainder.evaluate(map.expansion, map.color(z)).value();
      assertEquals((above - below) / (2 * STEP), slope, 1e-4, example.getKey());
    }
  }
}
