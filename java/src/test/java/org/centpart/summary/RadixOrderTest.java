package org.centpart.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.runtime.Rng;

class RadixOrderTest {
  @Property(tries = 200, seed = "1")
  void sortsAsTheLibraryDoes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2000) int length,
      @ForAll @IntRange(max = 3) int shape) {
    Rng rng = Rng.stream(seed, 0);
    double[] values = new double[length];
    Arrays.setAll(values, i -> draw(rng, shape));
    double[] expected = values.clone();
    Arrays.sort(expected);
    int[] order = new int[length];
    double[] sorted = new double[length];
    new RadixOrder(length).sort(values, expected[0], expected[length - 1], order, sorted);
    assertArrayEquals(expected, sorted);
    assertArrayEquals(expected, Arrays.stream(order).mapToDouble(i -> values[i]).toArray());
    assertEquals(length, Arrays.stream(order).distinct().count());
  }

  /** Smooth, tied, crowded by outliers, and with a range that overflows. */
  private static double draw(Rng rng, int shape) {
    return switch (shape) {
      case 0 -> rng.normal();
      case 1 -> rng.nextInt(4);
      case 2 -> Math.exp(20 * rng.normal());
      default -> (2 * rng.uniform() - 1) * Double.MAX_VALUE;
    };
  }
}
