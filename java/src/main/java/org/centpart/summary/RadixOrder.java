package org.centpart.summary;

import java.util.Arrays;
import java.util.Comparator;

/**
 * Orders finite numbers in linear time: two radix passes over their position between the least and
 * the greatest, then a comparison sort of the few that share a position. For one thread.
 */
final class RadixOrder {
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;
  private static final int LAST_POSITION = DIGITS * DIGITS - 1;
  private static final int SHORT_RUN = 64;

  private final int[] low = new int[DIGITS];
  private final int[] high = new int[DIGITS];
  private final int[] position;
  private final int[] halfSorted;

  RadixOrder(int length) {
    position = new int[length];
    halfSorted = new int[length];
  }

  /** Fills {@code sorted} with the values in ascending order, and {@code order} with indices. */
  void sort(double[] values, double least, double greatest, int[] order, double[] sorted) {
    locate(values, least, LAST_POSITION / (greatest - least));
    accumulate(low);
    accumulate(high);
    spreadByLowDigit();
    spreadByHighDigit(values, order, sorted);
    for (int i = nextInversion(sorted, 1); i < sorted.length; i = nextInversion(sorted, i)) {
      i = sortRunAround(i, values, order, sorted);
    }
  }

  private void locate(double[] values, double least, double scale) {
    Arrays.fill(low, 0);
    Arrays.fill(high, 0);
    for (int i = 0; i < values.length; i++) {
      // A range that overflows or underflows only makes the runs longer: the map stays monotone.
      int at = Math.min((int) ((values[i] - least) * scale), LAST_POSITION);
      position[i] = at;
      low[at & (DIGITS - 1)]++;
      high[at >>> DIGIT_BITS]++;
    }
  }

  private static void accumulate(int[] counts) {
    int total = 0;
    for (int digit = 0; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = total;
      total += count;
    }
  }

  private void spreadByLowDigit() {
    for (int i = 0; i < position.length; i++) {
      halfSorted[low[position[i] & (DIGITS - 1)]++] = i;
    }
  }

  private void spreadByHighDigit(double[] values, int[] order, double[] sorted) {
    for (int index : halfSorted) {
      int to = high[position[index] >>> DIGIT_BITS]++;
      order[to] = index;
      sorted[to] = values[index];
    }
  }

  private static int nextInversion(double[] sorted, int from) {
    for (int i = from; i < sorted.length; i++) {
      if (sorted[i] < sorted[i - 1]) {
        return i;
      }
    }
    return sorted.length;
  }

  /** Sorts the values that share a position with the one at {@code at}; returns the run's end. */
  private int sortRunAround(int at, double[] values, int[] order, double[] sorted) {
    int shared = position[order[at]];
    int from = at;
    while (from > 0 && position[order[from - 1]] == shared) {
      from--;
    }
    int to = at;
    while (to < order.length && position[order[to]] == shared) {
      to++;
    }
    if (to - from > SHORT_RUN) {
      sortLongRun(values, order, from, to);
    } else {
      sortShortRun(values, order, from, to);
    }
    for (int i = from; i < to; i++) {
      sorted[i] = values[order[i]];
    }
    return to;
  }

  private static void sortShortRun(double[] values, int[] order, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int index = order[i];
      int j = i;
      while (j > from && values[order[j - 1]] > values[index]) {
        order[j] = order[j - 1];
        j--;
      }
      order[j] = index;
    }
  }

  private static void sortLongRun(double[] values, int[] order, int from, int to) {
    int[] run =
        Arrays.stream(order, from, to)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> values[index]))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(run, 0, order, from, run.length);
  }
}
