package org.centpart.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Sets the derivatives of every family in {@link FamilyList} against central differences. */
class FamilyTest {
  private static final int EXAMPLES = 8;

  /** Its truncation error, about STEP squared, and its rounding error are far below TOLERANCE. */
  private static final double STEP = 1e-4;

  private static final double TOLERANCE = 1e-5;

  private static Stream<DynamicTest> forEachFamily(BiConsumer<Family, Rng> check) {
    return FamilyList.examples().entrySet().stream()
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(),
                    () -> {
                      for (int seed = 0; seed < EXAMPLES; seed++) {
                        Rng rng = Rng.stream(seed, 0);
                        check.accept(entry.getValue().apply(rng), rng);
                      }
                    }));
  }

  private static double[] normals(Rng rng, int n) {
    return IntStream.range(0, n).mapToDouble(j -> 0.4 * rng.normal()).toArray();
  }

  private static double[][] itemSlopes(Family family, Rng rng) {
    return Stream.generate(() -> normals(rng, family.columns()))
        .limit(family.items())
        .toArray(double[][]::new);
  }

  private static int[] someItems(Family family, Rng rng) {
    int certain = rng.nextInt(family.items());
    return IntStream.range(0, family.items())
        .filter(item -> item == certain || rng.uniform() < 0.5)
        .toArray();
  }

  /** Checks the derivative of a function in one entry of an array that it reads. */
  private static void assertDerivative(double claimed, DoubleSupplier f, double[] x, int j) {
    double at = x[j];
    x[j] = at + STEP;
    double up = f.getAsDouble();
    x[j] = at - STEP;
    double down = f.getAsDouble();
    x[j] = at;
    double difference = (up - down) / (2 * STEP);
    assertEquals(difference, claimed, TOLERANCE * (1 + Math.abs(difference)));
  }

  /** Checks one item's or one cluster's curvature against the derivatives of its gradient. */
  private static void assertCurvature(
      Derivatives at, ClusterLikelihood likelihood, int[] items, double[] levels, double[] slopes) {
    double[] byLevel = new double[items.length];
    double[] bySlope = new double[slopes.length];
    Runnable refresh = () -> likelihood.gradient(items, levels, slopes, byLevel, bySlope);
    for (int j = 0; j < slopes.length; j++) {
      for (int i = 0; i <= j; i++) {
        double second = at.scatter[Cholesky.size(j) + i];
        for (int k = 0; k < items.length; k++) {
          second += at.information[k] * at.centroids[k][i] * at.centroids[k][j];
        }
        assertDerivative(-second, entry(refresh, bySlope, i), slopes, j);
      }
      for (int k = 0; k < items.length; k++) {
        double mixed = at.information[k] * at.centroids[k][j];
        assertDerivative(-mixed, entry(refresh, byLevel, k), slopes, j);
      }
    }
    for (int k = 0; k < items.length; k++) {
      assertDerivative(-at.information[k], entry(refresh, byLevel, k), levels, k);
      assertEquals(entry(refresh, byLevel, k).getAsDouble(), at.interceptScore[k], TOLERANCE);
    }
  }

  private static DoubleSupplier entry(Runnable refresh, double[] values, int j) {
    return () -> {
      refresh.run();
      return values[j];
    };
  }

  @TestFactory
  Stream<DynamicTest> clusterDerivativesAreThoseOfTheValue() {
    return forEachFamily(
        (family, rng) -> {
          ClusterLikelihood likelihood = family.clusterLikelihood(Monitor.NONE);
          int[] items = someItems(family, rng);
          double[] levels = normals(rng, items.length);
          double[] slopes = normals(rng, family.columns());
          double[] byLevel = new double[items.length];
          double[] bySlope = normals(rng, slopes.length);
          likelihood.gradient(items, levels, slopes, byLevel, bySlope);
          DoubleSupplier value = () -> likelihood.value(items, levels, slopes);
          for (int k = 0; k < items.length; k++) {
            assertDerivative(byLevel[k], value, levels, k);
          }
          for (int j = 0; j < slopes.length; j++) {
            assertDerivative(bySlope[j], value, slopes, j);
          }
          Derivatives at = likelihood.curvature(items, levels, slopes, true);
          assertCurvature(at, likelihood, items, levels, slopes);
        });
  }

  @TestFactory
  Stream<DynamicTest> theJointGradientIsThatOfTheValue() {
    return forEachFamily(
        (family, rng) -> {
          JointLikelihood joint = family.jointLikelihood(Monitor.NONE);
          double[] levels = normals(rng, family.items());
          double[][] slopes = itemSlopes(family, rng);
          double[] byLevel = new double[levels.length];
          double[][] bySlope = itemSlopes(family, rng);
          joint.gradient(levels, slopes, byLevel, bySlope);
          DoubleSupplier value = () -> joint.value(levels, slopes);
          for (int i = 0; i < levels.length; i++) {
            assertDerivative(byLevel[i], value, levels, i);
            for (int j = 0; j < family.columns(); j++) {
              assertDerivative(bySlope[i][j], value, slopes[i], j);
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> theJointCurvatureIsEachIndependentItemsOwn() {
    return forEachFamily(
        (family, rng) -> {
          JointLikelihood joint = family.jointLikelihood(Monitor.NONE);
          double[] levels = normals(rng, family.items());
          double[][] slopes = itemSlopes(family, rng);
          Derivatives[] all = joint.curvature(levels, slopes);
          assertEquals(family.items() + (joint.hasControls() ? 1 : 0), all.length);
          ClusterLikelihood likelihood = family.clusterLikelihood(Monitor.NONE);
          for (int i = 0; i < levels.length && family.independentItems(); i++) {
            assertCurvature(all[i], likelihood, new int[] {i}, new double[] {levels[i]}, slopes[i]);
          }
        });
  }

  /** Differences between two points are compared, since each value may leave out a constant. */
  @TestFactory
  Stream<DynamicTest> independentClustersAddUpToTheJointValue() {
    return forEachFamily(
        (family, rng) -> {
          if (family.independentItems()) {
            assertEquals(jointLessClusters(family, rng), jointLessClusters(family, rng), 1e-8);
          }
        });
  }

  private static double jointLessClusters(Family family, Rng rng) {
    double[] levels = normals(rng, family.items());
    double[][] slopes = itemSlopes(family, rng);
    double clusters = 0;
    for (int parity = 0; parity < 2; parity++) {
      int[] items = IntStream.iterate(parity, i -> i < levels.length, i -> i + 2).toArray();
      for (int item : items) {
        slopes[item] = slopes[parity];
      }
      double[] own = IntStream.of(items).mapToDouble(item -> levels[item]).toArray();
      clusters += family.clusterLikelihood(Monitor.NONE).value(items, own, slopes[parity]);
    }
    return family.jointLikelihood(Monitor.NONE).value(levels, slopes) - clusters;
  }

  @TestFactory
  Stream<DynamicTest> theGuidesForProposalsAreFinite() {
    return forEachFamily(
        (family, rng) -> {
          for (int item = 0; item < family.items(); item++) {
            double cases = family.effectiveCases(item);
            assertTrue(cases >= 0 && Double.isFinite(cases));
            double[] slopes = normals(rng, family.columns());
            assertTrue(Double.isFinite(family.startingIntercept(item, slopes)));
          }
        });
  }
}
