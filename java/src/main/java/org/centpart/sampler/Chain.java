package org.centpart.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/** One Markov chain, run by one thread at a time. */
public interface Chain {
  /** Runs an iteration. They are numbered from 0, warm-up included. */
  void step(int iteration);

  /** The current state, in new arrays. Taking it does not change the later draws. */
  Draw draw();

  /** Writes all that the later draws depend on, the generator included. */
  void save(DataOutput out) throws IOException;

  /** Makes a new chain with the same settings go on, bit for bit, as the saved one would. */
  void restore(DataInput in) throws IOException;

  /** Named counts of the work done, in a fixed order. */
  default Map<String, Double> statistics() {
    return Map.of();
  }
}
