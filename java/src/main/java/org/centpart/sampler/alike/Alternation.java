package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Rng;

/**
 * Further moves of the scales and the partition in turn. An outlying item may be explained by a
 * cluster of its own or by a large spread within clusters, and a chain crosses between the two only
 * after many such turns. They need no pass over the data, so warm-up adds as many as the
 * autocorrelation of the scales and the partition calls for.
 */
final class Alternation implements StandInMoves {
  /** About how many multiplications an iteration may spend on turns. */
  private static final double BUDGET = 4e6;

  private static final int MOST_TURNS = 40;
  private static final int BATCH = 12;
  private static final int BATCHES = 14;

  /** The greatest of many noisy estimates of the autocorrelation time, when all is well. */
  private static final double WANTED_TIME = 2.8;

  private final ScaleMoves scales;
  private final PartitionMoves partition;
  private final Rng rng;
  private final int mostTurns;

  /** The turns of an iteration, counting the one that it makes anyway. */
  private double turns = 1;

  /**
   * For each watched quantity: its batch's sum, and the sums of it, its square and the batches'.
   */
  private double[][] sums;

  private int seen;

  Alternation(AlikeModel model, ScaleMoves scales, PartitionMoves partition, Rng rng) {
    this.scales = scales;
    this.partition = partition;
    this.rng = rng;
    double terms = model.terms();
    double columns = model.family().columns();
    double cost = model.items() * (4 * (terms + 1) * columns * columns + 150 * terms + 3000);
    mostTurns =
        partition.sweepLength() == 0 ? 1 : (int) Math.max(1, Math.min(MOST_TURNS, BUDGET / cost));
    sums = new double[2 * model.terms() + 2][4];
  }

  /** Whether there is a number of turns to learn. */
  boolean adapts() {
    return mostTurns > 1;
  }

  @Override
  public int sweepLength() {
    return (int) Math.round(turns) - 1;
  }

  /** The run begins with either kind of move, which makes it reversible. */
  @Override
  public Position run(Position from, int[] moves, int start, int end) {
    Position position = from;
    for (int k = rng.nextInt(2), last = k + 2 * (end - start); k < last; k++) {
      position = k % 2 == 0 ? scales.shortSweep(position) : partition.sweep(position, rng);
    }
    return position;
  }

  /** Learns from an iteration of warm-up, by batch means. */
  void watch(Whitening at) {
    int terms = at.within.byTerm().length;
    partition.state.reset(at.labels);
    seen++;
    for (int j = 0; j < terms; j++) {
      note(sums[j], at.within.byTerm()[j]);
      note(sums[terms + j], at.between.byTerm()[j]);
    }
    note(sums[2 * terms], at.clusters);
    note(sums[2 * terms + 1], partition.state.distance());
    if (seen == BATCH * BATCHES) {
      double longest = 1;
      for (double[] sum : sums) {
        double mean = sum[1] / seen;
        double variance = sum[2] / seen - mean * mean;
        double between = (sum[3] - BATCHES * mean * mean) / (BATCHES - 1);
        longest =
            variance > 1e-9 * mean * mean ? Math.max(longest, BATCH * between / variance) : longest;
        Arrays.fill(sum, 0);
      }
      // A window can fall wholly within one mode, so the turns fall more slowly than they rise.
      turns = Math.max(1, Math.min(mostTurns, turns * Math.max(0.8, longest / WANTED_TIME)));
      seen = 0;
    }
  }

  private void note(double[] sum, double value) {
    sum[0] += value / BATCH;
    sum[1] += value;
    sum[2] += value * value;
    if (seen % BATCH == 0) {
      sum[3] += sum[0] * sum[0];
      sum[0] = 0;
    }
  }

  void save(DataOutput out) throws IOException {
    out.writeDouble(turns);
    ArrayIo.write(out, sums);
    out.writeInt(seen);
  }

  void restore(DataInput in) throws IOException {
    turns = in.readDouble();
    sums = ArrayIo.blocks(in);
    seen = in.readInt();
  }
}
