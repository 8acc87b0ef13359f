package org.centpart.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TransferTest {
  private final Transfer transfer = new Transfer();

  private static void finish(Job job) throws InterruptedException {
    job.start();
    int state = Job.RUNNING;
    while (state == Job.RUNNING) {
      state = job.poll(50);
    }
    assertEquals(Job.DONE, state);
  }

  @Property(tries = 40, seed = "1")
  void piecesAddUpToTheWhole(@ForAll @IntRange(max = 200_000) int size)
      throws InterruptedException {
    int[] ints = IntStream.range(0, size).toArray();
    double[] doubles = Arrays.stream(ints).mapToDouble(i -> i + 0.5).toArray();
    try (Job job = new Job("jvm.echo")) {
      transfer.put(job, "i", ints);
      transfer.put(job, "d", doubles);
      finish(job);
      int from = 0;
      while (from < size) {
        int[] piece = transfer.ints(job, "i", from);
        int length = Math.min(piece.length, size - from);
        assertArrayEquals(
            Arrays.copyOfRange(ints, from, from + length), Arrays.copyOf(piece, length));
        assertArrayEquals(
            Arrays.copyOfRange(doubles, from, from + length),
            Arrays.copyOf(transfer.doubles(job, "d", from), length));
        from += length;
      }
    }
  }

  @Test
  void describesEachValueAndReusesItsBuffers() throws InterruptedException {
    double[] numbers = {1, 2, 3, 4};
    try (Job job = new Job("jvm.echo")) {
      transfer.put(job, "d", numbers);
      transfer.put(job, "i", new int[0]);
      transfer.put(job, "s", "text");
      transfer.addColumn(job, "m", new double[] {5});
      transfer.addColumn(job, "m", new double[] {6});
      finish(job);
      assertEquals(
          "d double 4 i integer 0 s character 1 m list 2",
          String.join(" ", transfer.describe(job)));
      assertEquals("text", transfer.string(job, "s"));
      assertArrayEquals(new double[] {6}, transfer.column(job, "m", 1));
      assertNotSame(numbers, transfer.doubles(job, "d", 0));
      assertSame(transfer.doubles(job, "d", 0), transfer.doubles(job, "d", 1));
    }
  }
}
