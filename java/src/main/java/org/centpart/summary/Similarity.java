package org.centpart.summary;

import org.centpart.runtime.Monitor;

/** Counts how often two items share a cluster, comparing 64 draws at a time. */
public final class Similarity {
  private Similarity() {}

  /**
   * The number of draws in which each pair is together, for the pairs (0, 1), (0, 2), (1, 2), (0,
   * 3) and so on.
   *
   * @param labels non-negative labels: all the draws of one item, then those of the next
   */
  public static int[] pairCounts(int[] labels, int items, Monitor monitor) {
    int draws = labels.length / items;
    int usedBits = 1;
    for (int label : labels) {
      usedBits |= label;
    }
    int planes = Integer.SIZE - Integer.numberOfLeadingZeros(usedBits);
    long[][] packed = new long[items][];
    int[] counts = new int[Math.toIntExact((long) items * (items - 1) / 2)];
    int pair = 0;
    for (int item = 0; item < items; item++) {
      monitor.check();
      packed[item] = pack(labels, item * draws, draws, planes);
      for (int other = 0; other < item; other++) {
        counts[pair++] = draws - differences(packed[item], packed[other], planes);
      }
    }
    return counts;
  }

  /** For each run of 64 draws, one word per bit of the label. */
  private static long[] pack(int[] labels, int from, int draws, int planes) {
    long[] words = new long[(draws + Long.SIZE - 1) / Long.SIZE * planes];
    for (int draw = 0; draw < draws; draw++) {
      long label = labels[from + draw];
      int first = draw / Long.SIZE * planes;
      for (int plane = 0; plane < planes; plane++) {
        words[first + plane] |= ((label >>> plane) & 1) << (draw % Long.SIZE);
      }
    }
    return words;
  }

  private static int differences(long[] a, long[] b, int planes) {
    int count = 0;
    for (int first = 0; first < a.length; first += planes) {
      long differ = 0;
      for (int word = first; word < first + planes; word++) {
        differ |= a[word] ^ b[word];
      }
      count += Long.bitCount(differ);
    }
    return count;
  }
}
