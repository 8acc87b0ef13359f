package org.centpart.partition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class LatticeTest {
  private static final double ROUNDING = 1e-12;

  /** Three canonical partitions of the same items. */
  @Provide
  Arbitrary<int[][]> triples() {
    return Arbitraries.integers()
        .between(1, 10)
        .flatMap(
            n ->
                Arbitraries.integers()
                    .between(-2, n)
                    .array(int[].class)
                    .ofSize(n)
                    .map(Partitions::canonical)
                    .array(int[][].class)
                    .ofSize(3));
  }

  @Property(tries = 300, seed = "1")
  void meetAndJoinObeyTheLatticeLaws(@ForAll("triples") int[][] triple) {
    int[] a = triple[0];
    int[] b = triple[1];
    int[] c = triple[2];
    assertArrayEquals(Lattice.meet(a, b), Lattice.meet(b, a));
    assertArrayEquals(Lattice.join(a, b), Lattice.join(b, a));
    assertArrayEquals(Lattice.meet(Lattice.meet(a, b), c), Lattice.meet(a, Lattice.meet(b, c)));
    assertArrayEquals(Lattice.join(Lattice.join(a, b), c), Lattice.join(a, Lattice.join(b, c)));
    assertArrayEquals(a, Lattice.meet(a, Lattice.join(a, b)));
    assertArrayEquals(a, Lattice.join(a, Lattice.meet(a, b)));
    assertEquals(refines(a, b), Arrays.equals(Lattice.join(a, b), b));
  }

  @Property(tries = 300, seed = "2")
  void distancesObeyTheMetricLaws(@ForAll("triples") int[][] triple, @ForAll Metric metric) {
    int[] a = triple[0];
    int[] b = triple[1];
    int[] c = triple[2];
    double direct = distance(metric, a, b);
    assertEquals(0, distance(metric, a, a));
    assertEquals(direct, distance(metric, b, a), ROUNDING);
    assertTrue(direct <= distance(metric, a, c) + distance(metric, c, b) + ROUNDING);
    if (metric.isAdditive()) {
      int[] meet = Lattice.meet(a, b);
      assertEquals(Arrays.equals(a, b), direct == 0);
      assertEquals(direct, distance(metric, a, meet) + distance(metric, meet, b), ROUNDING);
    }
  }

  @Property(tries = 100, seed = "3")
  void neighboursAreDistinctAndOneStepAway(@ForAll("triples") int[][] triple) {
    int[] start = triple[0];
    List<int[]> below = new ArrayList<>();
    List<int[]> above = new ArrayList<>();
    Lattice.forEachSplit(start, below::add);
    Lattice.forEachMerge(start, above::add);
    assertEquals(
        countSplits(start), (double) below.stream().map(Arrays::toString).distinct().count());
    assertEquals(
        countMerges(start), (double) above.stream().map(Arrays::toString).distinct().count());
    for (int[] finer : below) {
      assertTrue(refines(finer, start));
      assertEquals(1, distance(Metric.COUNT, finer, start));
    }
    for (int[] coarser : above) {
      assertTrue(refines(start, coarser));
      assertEquals(
          entropy(start) - entropy(coarser), distance(Metric.VI, start, coarser), ROUNDING);
    }
  }

  /** Whether each cluster of {@code fine} lies within a cluster of {@code coarse}. */
  private static boolean refines(int[] fine, int[] coarse) {
    return Arrays.equals(Lattice.meet(fine, coarse), Partitions.canonical(fine));
  }

  /** The number of partitions that split one cluster in two. */
  private static double countSplits(int[] labels) {
    double count = 0;
    for (int size : Partitions.sizes(labels)) {
      count += Math.pow(2, size - 1) - 1;
    }
    return count;
  }

  /** The number of partitions that merge two clusters. */
  private static double countMerges(int[] labels) {
    double clusters = Partitions.clusters(labels);
    return clusters * (clusters - 1) / 2;
  }

  /** The entropy, in bits, of the cluster of a random item. */
  private static double entropy(int[] labels) {
    double sum = 0;
    for (int size : Partitions.sizes(labels)) {
      sum += size * Math.log((double) labels.length / size);
    }
    return sum / labels.length / Math.log(2);
  }

  private static double distance(Metric metric, int[] a, int[] b) {
    return CenterDistance.of(metric, b).to(a);
  }
}
