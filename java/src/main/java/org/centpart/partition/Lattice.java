package org.centpart.partition;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The lattice of partitions, ordered by refinement. Every result is canonical. */
public final class Lattice {
  private Lattice() {}

  /** The coarsest partition that refines both. */
  public static int[] meet(int[] a, int[] b) {
    Map<Long, Integer> cells = new HashMap<>();
    int[] result = new int[a.length];
    for (int i = 0; i < a.length; i++) {
      Long cell = a[i] * 0x1_9E37_79B9L + b[i];
      cells.putIfAbsent(cell, cells.size());
      result[i] = cells.get(cell);
    }
    return result;
  }

  /** The finest partition that both refine. */
  public static int[] join(int[] a, int[] b) {
    int n = a.length;
    int[] left = Partitions.canonical(a);
    int[] right = Partitions.canonical(b);
    int[] parents = new int[2 * n];
    for (int node = 0; node < parents.length; node++) {
      parents[node] = node;
    }
    for (int i = 0; i < n; i++) {
      parents[root(parents, n + right[i])] = root(parents, left[i]);
    }
    for (int i = 0; i < n; i++) {
      left[i] = root(parents, left[i]);
    }
    return Partitions.canonical(left);
  }

  private static int root(int[] parents, int start) {
    int node = start;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  /** Visits the neighbours above in the Hasse diagram: those that merge two clusters. */
  public static void forEachMerge(int[] labels, Consumer<int[]> visitor) {
    int[] start = Partitions.canonical(labels);
    int clusters = Partitions.clusters(start);
    for (int kept = 0; kept < clusters; kept++) {
      for (int lost = kept + 1; lost < clusters; lost++) {
        int[] merged = new int[start.length];
        for (int i = 0; i < start.length; i++) {
          merged[i] = start[i] == lost ? kept : start[i] - (start[i] > lost ? 1 : 0);
        }
        visitor.accept(merged);
      }
    }
  }

  /** Visits the neighbours below in the Hasse diagram: those that split one cluster in two. */
  public static void forEachSplit(int[] labels, Consumer<int[]> visitor) {
    int[] start = Partitions.canonical(labels);
    int[] sizes = Partitions.sizes(start);
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      if (sizes[cluster] >= Long.SIZE) {
        throw new IllegalArgumentException("A cluster has too many splits to list");
      }
      // The bits say which members leave; the lowest is never set, so the first member stays.
      for (long half = 1; half < 1L << (sizes[cluster] - 1); half++) {
        int[] split = start.clone();
        long leaving = half << 1;
        for (int i = 0; i < start.length; i++) {
          if (start[i] == cluster) {
            split[i] = (leaving & 1) == 0 ? cluster : sizes.length;
            leaving >>>= 1;
          }
        }
        visitor.accept(Partitions.canonical(split));
      }
    }
  }
}
