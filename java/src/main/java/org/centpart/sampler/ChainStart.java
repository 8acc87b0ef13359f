package org.centpart.sampler;

/**
 * Where a chain begins.
 *
 * @param labels each item's cluster before the first iteration; empty for a random partition
 * @param iterations the iterations that an earlier run has done; 0 for a new chain
 * @param snapshot the {@link DrawBatch#snapshot} taken after those iterations
 */
@SuppressWarnings("ArrayRecordComponent")
public record ChainStart(int[] labels, int iterations, byte[] snapshot) {
  /** A new chain at a partition, or near it if the prior rules it out. */
  public static ChainStart at(int... labels) {
    return new ChainStart(labels, 0, new byte[0]);
  }

  /** A new chain at a partition drawn from its own stream. */
  public static ChainStart random() {
    return at();
  }

  /** The chain that began here, taken up again after some iterations. */
  public ChainStart resumed(int done, byte[] state) {
    return new ChainStart(labels, done, state);
  }
}
