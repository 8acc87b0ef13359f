package org.centpart.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.sampler.WalkSampler;
import org.junit.jupiter.api.Test;

class FitOperationsTest {
  private static Values settings(int... done) {
    return new Values()
        .putInts("run_iter", 5)
        .putInts("run_warmup", 1)
        .putInts("run_thin", 2)
        .putInts("run_cores", 1)
        .putInts("run_seed", -3)
        .putInts("run_done", done)
        .putInts("run_start_1", 1, 0, 1);
  }

  private static List<Values> run(Values in) {
    List<Values> batches = new ArrayList<>();
    Context context =
        new Context() {
          @Override
          public void check() {}

          @Override
          public void emit(Values batch) {
            batches.add(batch);
          }
        };
    CenteredPrior prior = CenteredPrior.of(Base.uniform(), new int[] {0, 0, 1}, 1);
    FitOperations.run(WalkSampler.of(2), prior, in, context);
    return batches;
  }

  @Test
  void laysDrawsOutOneAfterAnother() {
    List<Values> batches = run(settings(0, 0));
    Values first = batches.get(0);
    assertArrayEquals(new int[] {1, 5}, first.ints("position"));
    assertArrayEquals(new int[] {1, 2, 1, 1, 2, 1}, first.ints("partition"));
    assertArrayEquals(new int[] {2, 2}, first.ints("clusters"));
    assertArrayEquals(new double[] {0, 0, 1, 1, 0, 0, 1, 1}, first.doubles("beta"));
    assertArrayEquals(new double[] {1, 3}, first.doubles("distance"));
    assertEquals(6, first.doubles("intercept").length);
    assertEquals(5, first.number("statistic_steps"));
    assertFalse(first.has("sigma") || first.has("common") || first.has("snapshot"));
    assertArrayEquals(new int[] {2, 5}, batches.get(1).ints("position"));
  }

  @Test
  void takesBackTheSnapshotsThatItSends() {
    List<Values> whole = run(settings(0).putInts("run_snapshot_millis", 0));
    Values resumed =
        run(settings(2).putString("run_snapshot_1", whole.get(1).string("snapshot"))).get(0);
    assertArrayEquals(whole.get(3).doubles("lp__"), resumed.doubles("lp__"));
  }
}
