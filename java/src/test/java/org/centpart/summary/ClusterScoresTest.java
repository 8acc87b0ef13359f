package org.centpart.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.centpart.model.ClusterLikelihood;
import org.centpart.model.Derivatives;
import org.junit.jupiter.api.Test;

class ClusterScoresTest {
  /** Item i has i + 1 times the gradient (1, 2, 3) and a curvature packed as 1 to 6. */
  private static final class Multiples implements ClusterLikelihood {
    @Override
    public double value(int[] items, double[] intercepts, double[] slopes) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void gradient(
        int[] items, double[] intercepts, double[] slopes, double[] byIntercept, double[] bySlope) {
      fill(bySlope, items[0]);
    }

    @Override
    public Derivatives curvature(
        int[] items, double[] intercepts, double[] slopes, boolean withSlopes) {
      Derivatives derivatives = new Derivatives(1, slopes.length);
      fill(derivatives.scatter, items[0]);
      return derivatives;
    }

    private static void fill(double[] values, int item) {
      for (int i = 0; i < values.length; i++) {
        values[i] = (item + 1.0) * (i + 1);
      }
    }
  }

  @Test
  void givesTheMembersInOrderAndLeavesOutTheCommonTerms() {
    ClusterScores found = ClusterScores.of(new Multiples(), new int[] {9, 0}, new double[3], 2);
    assertArrayEquals(new double[] {10, 1, 20, 2}, found.scores());
    assertArrayEquals(new double[] {10, 1, 30, 3}, found.variances());
    assertArrayEquals(new double[] {11, 22, 22, 33}, found.information());
  }
}
