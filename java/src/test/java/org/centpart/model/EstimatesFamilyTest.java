package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** Sets the blocks against the explicit inverse of the whole covariance. */
class EstimatesFamilyTest {
  private static final int ITEMS = 4;
  private static final int TERMS = 3;
  private static final double TOLERANCE = 1e-9;

  /** Estimates of some of the coefficients, in no order; a cell is {@code item * TERMS + term}. */
  private static final class Case {
    final int[] cells;
    final double[] estimates;
    final RealMatrix covariance;
    final EstimatesFamily family;

    Case(Rng rng, boolean correlated) {
      // The last term of item 0 is always missing.
      cells =
          IntStream.range(0, ITEMS * TERMS)
              .map(k -> k * 7 % (ITEMS * TERMS))
              .filter(cell -> cell % TERMS == 0 || (cell != TERMS - 1 && rng.uniform() < 0.8))
              .toArray();
      int n = cells.length;
      estimates = normals(rng, n);
      double[][] root = new double[n][];
      Arrays.setAll(root, r -> normals(rng, 2 * n));
      RealMatrix dense = MatrixUtils.createRealMatrix(root);
      covariance = dense.multiply(dense.transpose());
      int[] block = Arrays.stream(cells).map(c -> c / TERMS / (correlated ? 2 : 1)).toArray();
      for (int r = 0; r < n * n; r++) {
        covariance.multiplyEntry(r / n, r % n, block[r / n] == block[r % n] ? 1.0 / n : 0);
      }
      List<EstimateBlock> blocks = new ArrayList<>();
      for (int b : Arrays.stream(block).distinct().toArray()) {
        int[] rows = IntStream.range(0, n).filter(r -> block[r] == b).toArray();
        blocks.add(
            new EstimateBlock(
                Arrays.stream(rows).map(r -> cells[r] / TERMS).toArray(),
                Arrays.stream(rows).map(r -> cells[r] % TERMS).toArray(),
                Arrays.stream(rows).mapToDouble(r -> estimates[r]).toArray(),
                Cholesky.pack(covariance.getSubMatrix(rows, rows).getData())));
      }
      family = new EstimatesFamily(ITEMS, TERMS, blocks);
    }
  }

  /** An example for the tests that all families share. */
  static Family example(Rng rng, boolean correlated) {
    return new Case(rng, correlated).family;
  }

  /** Four items' estimates of two terms, whose errors hold one latent variable. */
  private static Family withLatentError(Rng rng) {
    int rows = 2 * ITEMS;
    int[] items = IntStream.range(0, rows).map(row -> row / 2).toArray();
    int[] terms = IntStream.range(0, rows).map(row -> row % 2).toArray();
    double[][] loadings = new double[rows][];
    Arrays.setAll(loadings, row -> normals(rng, 1));
    double[][] guide = new double[ITEMS][];
    for (int item = 0; item < ITEMS; item++) {
      double first = loadings[2 * item][0];
      double second = loadings[2 * item + 1][0];
      guide[item] = new double[] {1, 0, 1, first, second, first * first + second * second};
    }
    double[] identity = Cholesky.pack(MatrixUtils.createRealIdentityMatrix(rows).getData());
    EstimateBlock block = new EstimateBlock(items, terms, normals(rng, rows), identity, loadings);
    return new EstimatesFamily(ITEMS, 3, List.of(block), guide);
  }

  private static double[] normals(Rng rng, int n) {
    return IntStream.range(0, n).mapToDouble(j -> rng.normal()).toArray();
  }

  private static double[][] slopes(Rng rng) {
    double[][] slopes = new double[ITEMS][];
    Arrays.setAll(slopes, item -> normals(rng, TERMS));
    return slopes;
  }

  @Property(tries = 40, seed = "1")
  void valueAndGradientAreThoseOfTheJointNormal(@ForAll int seed, @ForAll boolean correlated) {
    Rng rng = Rng.stream(seed, 0);
    Case c = new Case(rng, correlated);
    assertEquals(!correlated, c.family.independentItems());
    double[][] slopes = slopes(rng);
    double[] residuals = new double[c.cells.length];
    Arrays.setAll(residuals, r -> c.estimates[r] - slopes[c.cells[r] / TERMS][c.cells[r] % TERMS]);
    double[] scores = MatrixUtils.inverse(c.covariance).operate(residuals);
    double[][] expected = new double[ITEMS][TERMS];
    for (int r = 0; r < scores.length; r++) {
      expected[c.cells[r] / TERMS][c.cells[r] % TERMS] = scores[r];
    }

    JointLikelihood joint = c.family.jointLikelihood(Monitor.NONE);
    double value = joint.value(new double[ITEMS], slopes);
    assertEquals(-0.5 * Kernels.dot(scores, residuals, scores.length), value, TOLERANCE);
    double[][] gradient = slopes(rng);
    joint.gradient(new double[ITEMS], slopes, new double[ITEMS], gradient);
    for (int item = 0; item < ITEMS; item++) {
      assertArrayEquals(expected[item], gradient[item], TOLERANCE);
    }
  }

  @Property(tries = 40, seed = "2")
  void anItemsCurvatureInvertsItsOwnCovariance(@ForAll int seed, @ForAll boolean correlated) {
    Rng rng = Rng.stream(seed, 0);
    Case c = new Case(rng, correlated);
    Derivatives[] found =
        c.family.jointLikelihood(Monitor.NONE).curvature(new double[ITEMS], slopes(rng));
    for (int item = 0; item < ITEMS; item++) {
      int own = item;
      int[] rows =
          IntStream.range(0, c.cells.length).filter(r -> c.cells[r] / TERMS == own).toArray();
      RealMatrix inverse = MatrixUtils.inverse(c.covariance.getSubMatrix(rows, rows));
      double[][] expected = new double[TERMS][TERMS];
      for (int a = 0; a < rows.length; a++) {
        for (int b = 0; b < rows.length; b++) {
          expected[c.cells[rows[a]] % TERMS][c.cells[rows[b]] % TERMS] = inverse.getEntry(a, b);
        }
      }
      assertArrayEquals(Cholesky.pack(expected), found[item].scatter, TOLERANCE);
    }
  }

  @Property(tries = 40, seed = "3")
  void oneClusterIsTheJointLikelihoodAtEqualSlopes(@ForAll int seed) {
    Rng rng = Rng.stream(seed, 0);
    EstimatesFamily family = new Case(rng, false).family;
    double[] shared = normals(rng, TERMS);
    double[][] repeated = Collections.nCopies(ITEMS, shared).toArray(double[][]::new);
    int[] all = {2, 0, 3, 1};
    double[] none = new double[ITEMS];
    JointLikelihood joint = family.jointLikelihood(Monitor.NONE);
    ClusterLikelihood cluster = family.clusterLikelihood(Monitor.NONE);
    assertEquals(joint.value(none, repeated), cluster.value(all, none, shared), TOLERANCE);

    double[][] byItem = new double[ITEMS][TERMS];
    joint.gradient(none, repeated, none, byItem);
    double[] gradient = normals(rng, TERMS);
    cluster.gradient(all, none, shared, none, gradient);
    double[] curvature = cluster.curvature(all, none, shared, true).scatter;
    Derivatives[] each = joint.curvature(none, repeated);
    for (int item : all) {
      Kernels.addScaled(-1, byItem[item], gradient, TERMS);
      Kernels.addScaled(-1, each[item].scatter, curvature, curvature.length);
    }
    assertArrayEquals(new double[TERMS], gradient, TOLERANCE);
    assertArrayEquals(new double[curvature.length], curvature, TOLERANCE);
  }

  /** The latent variable of this example is exactly what ties its items. */
  @Example
  void theGradientChangesByTheGuideTimesTheStep() {
    Rng rng = Rng.stream(1, 0);
    JointLikelihood joint = withLatentError(rng).jointLikelihood(Monitor.NONE);
    double[] none = new double[ITEMS];
    double[][] step = slopes(rng);
    double[][] before = new double[ITEMS][TERMS];
    double[][] after = new double[ITEMS][TERMS];
    joint.gradient(none, new double[ITEMS][TERMS], none, before);
    joint.gradient(none, step, none, after);
    Derivatives[] all = joint.curvature(none, step);
    for (int item = 0; item < ITEMS; item++) {
      double[] change = new double[TERMS];
      Cholesky.multiply(all[item].scatter, TERMS, step[item], change);
      Kernels.addScaled(1, change, after[item], TERMS);
      assertArrayEquals(before[item], after[item], TOLERANCE);
    }
  }
}
