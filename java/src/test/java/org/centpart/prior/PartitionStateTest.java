package org.centpart.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

class PartitionStateTest {
  @Property(tries = 300, seed = "1")
  void movesAgreeWithTheDensityFromScratch(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int items, @ForAll boolean infinite) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior family = RandomPrior.of(items, rng);
    checkMoves(
        family.at(infinite && family.distance().centers() == 1 ? Double.POSITIVE_INFINITY : 2.5),
        rng);
  }

  @Property(tries = 200, seed = "3")
  void movesIntegrateADiscretePsiOut(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int items) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior family = RandomPrior.of(items, rng);
    double[] values = {0, rng.uniform(), Math.exp(7 * rng.uniform())};
    double[] probabilities = {0.1, 0.3, 0.6};
    double[] logNormalizers =
        CenteredPrior.logNormalizers(family.base(), family.distance(), values, Monitor.NONE)
            .orElseThrow();
    CenteredPrior prior =
        CenteredPrior.withDiscretePsi(
            family.base(), family.distance(), values, probabilities, logNormalizers);
    double[] logTotals = Arrays.stream(values).map(family::logTotal).toArray();
    for (int[] labels : family.partitions()) {
      double mixture = 0;
      for (int k = 0; k < values.length; k++) {
        mixture +=
            probabilities[k] * Math.exp(family.at(values[k]).logDensity(labels) - logTotals[k]);
      }
      assertEquals(mixture, Math.exp(prior.logDensity(labels) - logTotals[0]), 1e-9 * mixture);
    }
    checkMoves(prior, rng);
  }

  private static void checkMoves(CenteredPrior prior, Rng rng) {
    int items = prior.items();
    int[] wanted = new int[items];
    Arrays.setAll(wanted, item -> rng.nextInt(items));
    PartitionState state = prior.state(prior.start(wanted, rng));
    assertTrue(Double.isFinite(state.logDensity()));
    for (int move = 0; move < 60; move++) {
      state.updatePsi(rng);
      int item = rng.nextInt(items);
      int from = state.slotOf(item);
      double before = prior.logDensity(state.labels());
      state.remove(item);
      int index = rng.nextInt(state.clusters() + 1);
      int to = index < state.clusters() ? state.slotAt(index) : state.emptySlot();
      double change = state.logWeight(item, to) - state.logWeight(item, from);
      state.add(item, to);
      double after = prior.logDensity(state.labels());
      assertEquals(after - before, change, 1e-10);
      assertEquals(after, state.logDensity(), 1e-10);
      assertEquals(prior.distance().to(state.labels()), state.distance());
      assertEquals(Partitions.clusters(state.labels()), state.clusters());
      if (after == Double.NEGATIVE_INFINITY) {
        state.remove(item);
        state.add(item, from);
      }
    }
  }

  /** A t variable on 49 degrees of freedom passes 5 once in 130,000 tries. */
  @Property(tries = 20, seed = "2")
  void psiFollowsItsConditionalDistribution(@ForAll long seed) {
    Rng rng = Rng.stream(seed, 0);
    RandomPrior family = RandomPrior.of(4, rng);
    double shape = 0.5 + 3 * rng.uniform();
    double rate = 0.2 + rng.uniform();
    CenteredPrior prior =
        CenteredPrior.withGammaPsi(family.base(), family.distance(), shape, rate, Monitor.NONE);
    PartitionState state = prior.state(new int[] {0, 0, 1, rng.nextInt(3)});
    double mass = 0;
    double moment = 0;
    for (int node = -400; node < 60; node++) {
      double psi = Math.exp(0.1 * node);
      double density =
          Math.exp(shape * Math.log(psi) - (rate + state.distance()) * psi - family.logTotal(psi));
      mass += density;
      moment += density * psi;
    }
    SummaryStatistics batches = new SummaryStatistics();
    for (int batch = 0; batch < 50; batch++) {
      double sum = 0;
      for (int draw = 0; draw < 400; draw++) {
        state.updatePsi(rng);
        sum += state.psi();
      }
      batches.addValue(sum / 400);
    }
    assertEquals(moment / mass, batches.getMean(), 5 * Math.sqrt(batches.getVariance() / 50));
  }
}
