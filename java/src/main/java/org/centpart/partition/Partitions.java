package org.centpart.partition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Set partitions, held as one label for each item. */
public final class Partitions {
  private Partitions() {}

  /** The same partition, labelled from 0 in order of first appearance. */
  public static int[] canonical(int[] labels) {
    int n = labels.length;
    int[] result = new int[n];
    int[] seen = new int[n + 1];
    int clusters = 0;
    for (int i = 0; i < n; i++) {
      int label = labels[i];
      if (label < 0 || label > n) {
        return canonicalOfAnyLabels(labels);
      }
      if (seen[label] == 0) {
        seen[label] = ++clusters;
      }
      result[i] = seen[label] - 1;
    }
    return result;
  }

  private static int[] canonicalOfAnyLabels(int[] labels) {
    Map<Integer, Integer> seen = new HashMap<>();
    int[] result = new int[labels.length];
    for (int i = 0; i < labels.length; i++) {
      seen.putIfAbsent(labels[i], seen.size());
      result[i] = seen.get(labels[i]);
    }
    return result;
  }

  /** Visits every partition of n items, canonical and in lexical order. Each gets a new array. */
  public static void forEach(int n, Consumer<int[]> visitor) {
    extend(new int[n], 0, 0, visitor);
  }

  private static void extend(int[] labels, int item, int clusters, Consumer<int[]> visitor) {
    if (item == labels.length) {
      visitor.accept(labels.clone());
      return;
    }
    for (int label = 0; label <= clusters; label++) {
      labels[item] = label;
      extend(labels, item + 1, Math.max(clusters, label + 1), visitor);
    }
  }

  /** The number of clusters. */
  public static int clusters(int[] labels) {
    return sizes(labels).length;
  }

  /** The clusters' sizes, in order of first appearance. */
  public static int[] sizes(int[] labels) {
    int[] sizes = new int[labels.length];
    int clusters = 0;
    for (int label : canonical(labels)) {
      sizes[label]++;
      clusters = Math.max(clusters, label + 1);
    }
    return Arrays.copyOf(sizes, clusters);
  }

  /** Each cluster's items, with the clusters in order of first appearance. */
  public static int[][] blocks(int[] labels) {
    int[] canonical = canonical(labels);
    int[] left = sizes(canonical);
    int[][] blocks = new int[left.length][];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k] = new int[left[k]];
    }
    for (int i = canonical.length - 1; i >= 0; i--) {
      blocks[canonical[i]][--left[canonical[i]]] = i;
    }
    return blocks;
  }

  /** The clusters' sizes, largest first. */
  public static int[] configuration(int[] labels) {
    int[] ascending = sizes(labels);
    Arrays.sort(ascending);
    int[] sizes = new int[ascending.length];
    for (int k = 0; k < sizes.length; k++) {
      sizes[k] = ascending[sizes.length - 1 - k];
    }
    return sizes;
  }
}
