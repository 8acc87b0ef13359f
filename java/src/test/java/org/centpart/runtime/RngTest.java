package org.centpart.runtime;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RngTest {
  /** An odd number of integers leaves half of a 64-bit output in the generator. */
  private static double[] mixedDraws(Rng rng) {
    return new double[] {
      rng.uniform(), rng.nextInt(1000), rng.normal(), rng.exponential(), rng.gamma(0.5)
    };
  }

  @Property(tries = 100, seed = "1")
  void goesOnFromASavedPosition(@ForAll long seed) throws IOException {
    Rng rng = Rng.stream(seed, 1);
    mixedDraws(rng);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    rng.save(new DataOutputStream(bytes));
    Rng other = Rng.stream(0, 0);
    other.restore(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    assertArrayEquals(mixedDraws(rng), mixedDraws(other));
  }

  @Test
  void neighbouringSeedsAndIndicesGiveOtherStreams() {
    assertEquals(
        400,
        IntStream.range(0, 400)
            .mapToDouble(i -> Rng.stream(i / 20, i % 20).uniform())
            .distinct()
            .count());
  }
}
