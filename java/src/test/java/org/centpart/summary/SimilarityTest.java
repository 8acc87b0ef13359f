package org.centpart.summary;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

class SimilarityTest {
  @Property(tries = 100, seed = "2")
  void countsAsAPlainLoopDoes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 8) int items,
      @ForAll @IntRange(min = 1, max = 200) int draws,
      @ForAll @IntRange(min = 1, max = 70) int clusters) {
    Rng rng = Rng.stream(seed, 0);
    int[] labels = new int[items * draws];
    Arrays.setAll(labels, i -> rng.nextInt(clusters));
    int[] counts = Similarity.pairCounts(labels, items, Monitor.NONE);
    int pair = 0;
    for (int item = 0; item < items; item++) {
      for (int other = 0; other < item; other++) {
        int together = 0;
        for (int draw = 0; draw < draws; draw++) {
          together += labels[item * draws + draw] == labels[other * draws + draw] ? 1 : 0;
        }
        assertEquals(together, counts[pair++]);
      }
    }
    assertEquals(pair, counts.length);
  }
}
