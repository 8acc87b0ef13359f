package org.centpart.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorts rows by whole-number keys without boxing them. */
final class SortKeys {
  private SortKeys() {}

  /** A key that sorts by {@code major} and then by {@code minor}, which are not negative. */
  static long of(int major, int minor) {
    return (long) major << Integer.SIZE | minor;
  }

  /** The least key with the same major part. */
  static long withoutMinor(long key) {
    return key >>> Integer.SIZE << Integer.SIZE;
  }

  /** The rows in the order of their keys, which are indexed by row. Ties keep their order. */
  static int[] sort(int[] rows, long[] keys) {
    long[] sorted = pick(keys, rows);
    Arrays.sort(sorted);
    int[] placed = new int[rows.length];
    int[] order = new int[rows.length];
    for (int row : rows) {
      int first = countBelow(sorted, keys[row]);
      order[first + placed[first]++] = row;
    }
    return order;
  }

  static long[] pick(long[] keys, int[] rows) {
    long[] picked = new long[rows.length];
    Arrays.setAll(picked, i -> keys[rows[i]]);
    return picked;
  }

  /** Where each run of equal keys starts, and last the number of keys. */
  static int[] runs(long[] sorted) {
    return IntStream.rangeClosed(0, sorted.length)
        .filter(i -> i == 0 || i == sorted.length || sorted[i] != sorted[i - 1])
        .toArray();
  }

  /** For each of so many groups, the rows that belong to it, in the order given. */
  static int[][] split(int[] rows, int[] group, int groups) {
    int[] sizes = new int[groups];
    for (int row : rows) {
      sizes[group[row]]++;
    }
    int[][] parts = new int[groups][];
    Arrays.setAll(parts, g -> new int[sizes[g]]);
    Arrays.fill(sizes, 0);
    for (int row : rows) {
      parts[group[row]][sizes[group[row]]++] = row;
    }
    return parts;
  }

  /** How many of the sorted keys are less than this one. */
  static int countBelow(long[] sorted, long key) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
