package org.centpart.sampler.alike;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.centpart.model.Family;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

/**
 * Each move with as few others as let the chain reach every state, so that no other move can hide
 * its bias. The stand-in is made poor on purpose, so that the exact correction has work to do.
 */
class AlikeMovesTest {
  private static final int ITEMS = 5;
  private static final int TERMS = 2;

  // The numbers of the moves in a sweep.
  private static final int OVERALL = TERMS;
  private static final int RESCALE = TERMS + 2;
  private static final int SWAP = ITEMS;

  private final Rng rng = Rng.stream(1, 0);
  private final CenteredPrior fixed = AlikeExamples.pairs(ITEMS, Double.POSITIVE_INFINITY);

  /** A sweep of some of the moves. */
  private static StandInMoves only(StandInMoves all, int... chosen) {
    IntUnaryOperator number = k -> chosen[k] < 0 ? all.sweepLength() - 1 : chosen[k];
    return new StandInMoves() {
      @Override
      public int sweepLength() {
        return chosen.length;
      }

      @Override
      public Position run(Position from, int[] moves, int start, int end) {
        return all.run(from, Arrays.stream(moves).map(number).toArray(), start, end);
      }
    };
  }

  private static AlikeModel model(double misstated, double spread) {
    Family family = new WeakenedFamily(AlikeExamples.estimates(), 1, misstated);
    return AlikeExamples.model(family, 0, 0.5, spread);
  }

  private AlikeChain start(double misstated, double spread, CenteredPrior prior) {
    int[] start = prior.start(new int[ITEMS], rng);
    AlikeChain chain = new AlikeChain(model(misstated, spread), prior, start, 0, rng, Monitor.NONE);
    chain.step(0);
    return chain;
  }

  private void assertExact(
      double misstated, double spread, CenteredPrior prior, Consumer<ExactSteps> iteration) {
    AlikeChain chain = start(misstated, spread, prior);
    Arrays.fill(chain.steps.scales.strides, 1);
    new ImportancePosterior(model(1, spread), prior, 600_000)
        .assertMatches(
            done -> {
              iteration.accept(chain.steps);
              return chain.draw();
            },
            500,
            100_000);
  }

  private static void rescaleAndRenew(ExactSteps steps) {
    steps.moveInSteps(only(steps.scales, RESCALE, RESCALE + 1), 1);
    steps.moveCoefficients(1);
  }

  @Test
  void rescalingIsExact() {
    assertExact(1, 0, fixed, AlikeMovesTest::rescaleAndRenew);
  }

  @Test
  void theMovesOfSingleTermsAndOverallScalesAreExact() {
    assertExact(
        1,
        1,
        fixed,
        steps -> {
          steps.moveInSteps(only(steps.scales, 0, 1, OVERALL, OVERALL + 1), 1);
          steps.moveCoefficients(1);
        });
  }

  @Test
  void reseatingIsExact() {
    assertExact(
        1.5,
        0,
        AlikeExamples.pairs(ITEMS, 1),
        steps -> {
          steps.moveInSteps(only(steps.partition, 0, 1, 2, 3, 4), 1);
          rescaleAndRenew(steps);
        });
  }

  @Test
  void swappingIsExact() {
    CenterDistance sizes = CenterDistance.of(Metric.SIZES, new int[] {0, 0, 0, 1, 1});
    assertExact(
        1,
        0,
        CenteredPrior.of(Base.uniform(), sizes, Double.POSITIVE_INFINITY),
        steps -> {
          steps.moveInSteps(only(steps.partition, SWAP, SWAP, SWAP), 1);
          rescaleAndRenew(steps);
        });
  }

  @Test
  void splittingAndMergingIsExact() {
    assertExact(
        1,
        0,
        AlikeExamples.pairs(ITEMS, 1),
        steps -> {
          steps.moveInSteps(only(steps.partition, -1, -1), 1);
          rescaleAndRenew(steps);
        });
  }

  @Test
  void alternatingIsExact() {
    assertExact(
        1.5,
        0.5,
        AlikeExamples.pairs(ITEMS, 1),
        steps -> {
          steps.moveInSteps(only(steps.alternation, 0), 1);
          steps.moveCoefficients(1);
        });
  }

  /**
   * Given the scales and the partition, these estimates have a Gaussian posterior. Whitened by it,
   * the draws must have mean 0 and variance 1.
   */
  @Test
  void hamiltonianStepsCorrectAPoorStandIn() {
    Scales scales = Scales.equal(1, TERMS);
    Whitening exact = start(1, 0, fixed).steps.position().whitening().withScales(scales, scales);
    ExactSteps steps = start(0.45, 0, fixed).steps;
    Whitening poor = steps.position().whitening().withScales(scales, scales);
    steps.place(new Position(poor, poor.mean()));
    int size = TERMS * (1 + exact.clusters + ITEMS);
    double[][] batches = new double[2][50];
    for (int draw = 0; draw < 50 * 1000; draw++) {
      steps.moveCoefficients(1 + draw % 2);
      Coefficients z = exact.whiten(steps.position().coefficients());
      batches[0][draw / 1000] += z.items()[0][0] / 1000;
      batches[1][draw / 1000] += (z.sumOfSquares() / size - 1) / 1000;
    }
    for (double[] batch : batches) {
      // A t variable on 49 degrees of freedom passes 5 once in 130,000 tries.
      assertEquals(0, StatUtils.mean(batch), 5 * Math.sqrt(StatUtils.variance(batch) / 50));
    }
  }

  @Test
  void oneStepForEverythingCorrectsAPoorStandIn() {
    assertExact(0.6, 0.5, AlikeExamples.pairs(ITEMS, 1), ExactSteps::moveAll);
  }
}
