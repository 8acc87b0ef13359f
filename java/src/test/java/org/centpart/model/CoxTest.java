package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.centpart.runtime.TaskPool;
import org.junit.jupiter.api.Test;

/** Sets the passes against the partial likelihood, written out as it is defined. */
class CoxTest {
  private static final int COLUMNS = 3;

  /** Synthetic rows with ties, delayed entry, strata, offsets, and weights of which some are 0. */
  static Cox.FollowUp followUp(Rng rng, int items, int size) {
    int[][] whole = new int[4][size];
    double[][] columns = new double[COLUMNS][size];
    double[][] real = new double[3][size];
    for (int i = 0; i < size; i++) {
      whole[0][i] = rng.nextInt(items);
      whole[1][i] = rng.nextInt(2) * rng.nextInt(20);
      whole[2][i] = whole[1][i] + 1 + rng.nextInt(12);
      whole[3][i] = rng.nextInt(3);
      columns[0][i] = rng.normal() + whole[3][i];
      columns[1][i] = rng.nextInt(2);
      columns[2][i] = rng.normal();
      real[0][i] = rng.nextInt(2);
      real[1][i] = rng.nextInt(2) == 0 ? 1 : 0.7 * rng.nextInt(4);
      real[2][i] = 0.3 * rng.normal();
    }
    return new Cox.FollowUp(
        whole[0], columns, whole[1], whole[2], real[0], whole[3], real[1], real[2]);
  }

  static double[][] slopes(Rng rng, int items, double spread) {
    double[][] slopes = new double[items][COLUMNS];
    for (double[] row : slopes) {
      Arrays.setAll(row, c -> spread * rng.normal());
    }
    return slopes;
  }

  static double predictor(double[][] columns, double[] offset, double[] slopes, int row) {
    return offset[row]
        + IntStream.range(0, slopes.length).mapToDouble(c -> columns[c][row] * slopes[c]).sum();
  }

  /** The gradient, then the value, then the packed information. */
  private static double[] byDefinition(
      Cox.FollowUp data, int item, boolean stacked, double[] slopes) {
    int size = data.item().length;
    double[] eta = new double[size];
    Arrays.setAll(eta, i -> predictor(data.columns(), data.offset(), slopes, i));
    double[] weights = data.weights();
    IntPredicate isEvent = i -> data.event()[i] > 0 && data.item()[i] == item && weights[i] > 0;
    double[] out = new double[COLUMNS + 1 + Cholesky.size(COLUMNS)];
    for (int row : IntStream.range(0, size).filter(isEvent).toArray()) {
      int time = data.exit()[row];
      int[] atRisk =
          IntStream.range(0, size)
              .filter(i -> data.stratum()[i] == data.stratum()[row])
              .filter(i -> data.entry()[i] < time && time <= data.exit()[i])
              .filter(i -> !stacked || data.item()[i] == item)
              .toArray();
      IntPredicate isTied = isEvent.and(i -> data.exit()[i] == time);
      int[] tied = Arrays.stream(atRisk).filter(isTied).toArray();
      double gone = (double) Arrays.binarySearch(tied, row) / tied.length;
      double weight = Arrays.stream(tied).mapToDouble(i -> weights[i]).average().orElseThrow();
      double[] risks = new double[size];
      for (int i : atRisk) {
        risks[i] = weights[i] * Math.exp(eta[i]) * (isTied.test(i) ? 1 - gone : 1);
      }
      double total = Arrays.stream(risks).sum();
      out[COLUMNS] += weights[row] * eta[row] - weight * Math.log(total);
      double[] mean = new double[COLUMNS];
      for (int c = 0, at = COLUMNS + 1; c < COLUMNS; c++) {
        double[] x = data.columns()[c];
        mean[c] = Kernels.dot(risks, x, size) / total;
        out[c] += weights[row] * x[row] - weight * mean[c];
        for (int d = 0; d <= c; d++, at++) {
          for (int i : atRisk) {
            out[at] +=
                weight * risks[i] / total * (x[i] - mean[c]) * (data.columns()[d][i] - mean[d]);
          }
        }
      }
    }
    return out;
  }

  private static void assertAsDefined(
      Cox.FollowUp data, boolean stacked, double[][] slopes, double tolerance) {
    int items = slopes.length;
    Cox cox = stacked ? Cox.stacked(items, data) : Cox.competing(items, data);
    JointLikelihood joint = cox.jointLikelihood(Monitor.NONE);
    double[] none = new double[items];
    double[][] gradient = new double[items][COLUMNS];
    joint.gradient(none, slopes, none, gradient);
    Derivatives[] curvature = joint.curvature(none, slopes);
    double value = 0;
    for (int item = 0; item < items; item++) {
      double[] exact = byDefinition(data, item, stacked, slopes[item]);
      value += exact[COLUMNS];
      assertArrayEquals(Arrays.copyOf(exact, COLUMNS), gradient[item], tolerance);
      assertArrayEquals(
          Arrays.copyOfRange(exact, COLUMNS + 1, exact.length), curvature[item].scatter, tolerance);
    }
    assertEquals(value, joint.value(none, slopes), tolerance);
  }

  @Test
  void equalsTheDefinitionFromOneRowToSeveralBlocks() {
    int[] sizes = {1, 2, 7, 40, 40, 40, 200, 200, StratifiedRows.BLOCK + 1, 2500};
    for (int seed = 0; seed < sizes.length; seed++) {
      Rng rng = Rng.stream(seed, 0);
      int items = 2 + seed;
      Cox.FollowUp data = followUp(rng, items, sizes[seed]);
      assertAsDefined(data, false, slopes(rng, items, 0.7), 1e-9);
      assertAsDefined(data, true, slopes(rng, items, 0.7), 1e-9);
    }
  }

  /** Running sums would keep no digit of a set once rows e^100 times as large had left it. */
  @Test
  void losesNothingWhenGreatRisksLeaveTheRiskSet() {
    for (int seed = 0; seed < 20; seed++) {
      Rng rng = Rng.stream(seed, 1);
      Cox.FollowUp data = followUp(rng, 3, 150);
      for (int i = 0; i < data.entry().length; i++) {
        data.columns()[0][i] += 0.2 * data.entry()[i];
      }
      assertAsDefined(data, seed % 2 == 0, slopes(rng, 3, 2 + seed), 1e-8);
    }
  }

  @Test
  void aPointThatOverflowsHasNoFiniteValue() {
    Cox cox = Cox.competing(1, followUp(Rng.stream(1, 0), 1, 100));
    for (double slope : new double[] {1e3, -1e3, 1e300, Double.NaN}) {
      double[][] slopes = {{slope, 0, 0}};
      assertFalse(
          cox.jointLikelihood(Monitor.NONE).value(new double[1], slopes)
              > Double.NEGATIVE_INFINITY);
    }
  }

  @Test
  void theNumberOfThreadsChangesNoBit() {
    int items = 19;
    Rng rng = Rng.stream(2, 0);
    Cox cox = Cox.competing(items, followUp(rng, items, 30_000));
    double[][] slopes = slopes(rng, items, 1);
    double[] none = new double[items];
    Monitor threaded =
        new Monitor() {
          @Override
          public void check() {}

          @Override
          public TaskPool pool() {
            return new TaskPool(2, task -> new Thread(task).start());
          }
        };
    JointLikelihood one = cox.jointLikelihood(Monitor.NONE);
    JointLikelihood two = cox.jointLikelihood(threaded);
    double[][][] gradients = new double[2][items][COLUMNS];
    one.gradient(none, slopes, none, gradients[0]);
    two.gradient(none, slopes, none, gradients[1]);
    assertEquals(one.value(none, slopes), two.value(none, slopes));
    assertArrayEquals(gradients[0], gradients[1]);
  }
}
