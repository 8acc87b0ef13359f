package org.centpart.sampler.alike;

import org.centpart.runtime.Rng;

/**
 * Numbered moves that are each reversible for the posterior under the Gaussian stand-in. In random
 * order a run of them is reversible too, so it makes one proposal that is accepted on the change in
 * the {@link Remainder} alone (the surrogate transition method of Liu 2001, section 9.4).
 */
interface StandInMoves {
  /** The number of moves in a sweep. */
  int sweepLength();

  /** Where some of the listed moves lead. It may be the same position, if nothing changed. */
  Position run(Position from, int[] moves, int start, int end);

  /** The moves of a sweep, in random order. */
  default int[] shuffledSweep(Rng rng) {
    int[] moves = new int[sweepLength()];
    for (int k = 0; k < moves.length; k++) {
      int place = rng.nextInt(k + 1);
      moves[k] = moves[place];
      moves[place] = k;
    }
    return moves;
  }

  /** Where a whole sweep leads. */
  default Position sweep(Position from, Rng rng) {
    int[] moves = shuffledSweep(rng);
    return run(from, moves, 0, moves.length);
  }
}
