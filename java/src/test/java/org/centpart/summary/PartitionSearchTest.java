package org.centpart.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;
import org.junit.jupiter.api.Test;

class PartitionSearchTest {
  @Property(tries = 200, seed = "3")
  void findsTheMinimumOfEnumeration(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 7) int items,
      @ForAll @IntRange(min = 1, max = 12) int draws,
      @ForAll Loss loss) {
    Rng rng = Rng.stream(seed, 0);
    int[][] sample = new int[draws][items];
    for (int[] labels : sample) {
      int clusters = 1 + rng.nextInt(Math.min(items, 4));
      Arrays.setAll(labels, item -> rng.nextInt(clusters));
    }
    double[] least = {Double.POSITIVE_INFINITY};
    Partitions.forEach(items, each -> least[0] = Math.min(least[0], expected(each, sample, loss)));
    PartitionSearch.Estimate found = search(sample, loss);
    assertEquals(least[0], expected(found.labels(), sample, loss), 1e-10);
    assertEquals(least[0], found.expectedLoss(), 1e-10);
  }

  @Test
  void findsAPartitionThatWasNeverSampled() {
    int[] truth = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2};
    int[][] sample = new int[truth.length][];
    for (int stray = 0; stray < truth.length; stray++) {
      sample[stray] = truth.clone();
      sample[stray][stray] = (truth[stray] + 1) % 3;
    }
    for (Loss loss : Loss.values()) {
      assertArrayEquals(truth, search(sample, loss).labels());
    }
  }

  private static PartitionSearch.Estimate search(int[][] sample, Loss loss) {
    int draws = sample.length;
    int[] labels = new int[draws * sample[0].length];
    Arrays.setAll(labels, i -> sample[i % draws][i / draws]);
    double[] weights = new double[draws];
    Arrays.fill(weights, 1.0 / draws);
    return new PartitionSearch(labels, weights, loss, Monitor.NONE).minimise(32, Long.MAX_VALUE);
  }

  /** The mean loss from the definitions, item by item. */
  private static double expected(int[] candidate, int[][] sample, Loss loss) {
    int items = candidate.length;
    double sum = 0;
    for (int[] labels : sample) {
      for (int item = 0; item < items; item++) {
        double here = 0;
        double there = 0;
        double both = 0;
        for (int other = 0; other < items; other++) {
          int a = candidate[item] == candidate[other] ? 1 : 0;
          int b = labels[item] == labels[other] ? 1 : 0;
          here += a;
          there += b;
          both += a * b;
        }
        sum +=
            loss == Loss.VI
                ? Math.log(here * there / (both * both)) / Math.log(2)
                : (here + there - 2 * both) / items;
      }
    }
    return sum / items / sample.length;
  }
}
