package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.runtime.ArrayIo;
import org.centpart.runtime.Rng;
import org.centpart.sampler.alike.Remainder.Evaluation;

/**
 * The position of a chain, and the Metropolis-Hastings steps that move it. Each proposal leaves the
 * posterior under the Gaussian stand-in as it is, and is accepted on the {@link Remainder}, so each
 * step leaves the exact posterior as it is. A step returns its probability of acceptance.
 */
final class ExactSteps {
  /** Just past a quarter, so that the accepted steps' negative correlation offsets the rejected. */
  private static final double TURN = 0.57 * Math.PI;

  final ScaleMoves scales;
  final PartitionMoves partition;
  final Alternation alternation;
  final Remainder remainder;

  /** The proposals that met the data, and the sum of their probabilities of acceptance. */
  double proposed;

  double accepted;

  private final Rng rng;
  private Position position;

  /** Null until the position is evaluated. */
  private Evaluation evaluation;

  ExactSteps(
      ScaleMoves scales,
      PartitionMoves partition,
      Alternation alternation,
      Remainder remainder,
      Rng rng) {
    this.alternation = alternation;
    this.scales = scales;
    this.partition = partition;
    this.remainder = remainder;
    this.rng = rng;
  }

  /** Null until the chain is placed. */
  Position position() {
    return position;
  }

  /** Puts the chain somewhere, with no regard to the posterior. */
  void place(Position next) {
    position = next;
    evaluation = null;
  }

  Evaluation evaluation() {
    if (evaluation == null) {
      evaluation = evaluate(position);
    }
    return evaluation;
  }

  private Evaluation evaluate(Position at) {
    return remainder.evaluate(at.whitening().expansion, at.coefficients());
  }

  /**
   * New scales, a new partition and nearly independent coefficients, all under the stand-in. The
   * parts come in either order, so that together they are reversible.
   */
  Position proposeAll() {
    if (rng.uniform() < 0.5) {
      return rotate(partition.sweep(alternation.sweep(scales.sweep(position, rng), rng), rng));
    }
    return scales.sweep(alternation.sweep(partition.sweep(rotate(position), rng), rng), rng);
  }

  /** Moves everything, for one pass over the data. It suits a stand-in that is nearly exact. */
  double moveAll() {
    return decide(proposeAll(), 0);
  }

  /** A sweep in so many steps, which are more often accepted the shorter they are. */
  double moveInSteps(StandInMoves moves, int steps) {
    int[] order = moves.shuffledSweep(rng);
    int count = Math.min(steps, order.length);
    double mean = count == 0 ? 1 : 0;
    for (int k = 0; k < count; k++) {
      int start = k * order.length / count;
      mean += decide(moves.run(position, order, start, (k + 1) * order.length / count), 0) / count;
    }
    return mean;
  }

  private Position rotate(Position from) {
    Whitening whitening = from.whitening();
    Coefficients z = whitening.whiten(from.coefficients());
    z.rotate(z.noise(rng), angle());
    return new Position(whitening, whitening.color(z));
  }

  private double angle() {
    return TURN * (0.9 + 0.2 * rng.uniform());
  }

  /**
   * Split Hamiltonian Monte Carlo (Shahbaba, Lan, Johnson and Neal 2014) on all the coefficients.
   * The stand-in's part of the motion is a rotation of the whitened variables, and the remainder's
   * gradient kicks their momenta.
   *
   * @param kicks the number of gradients, at least 1
   */
  double moveCoefficients(int kicks) {
    Whitening whitening = position.whitening();
    Coefficients z = whitening.whiten(position.coefficients());
    Coefficients momenta = z.noise(rng);
    double before = z.sumOfSquares() + momenta.sumOfSquares();
    double angle = angle() / kicks;
    for (int kick = 0; kick < kicks; kick++) {
      z.rotate(momenta, angle / 2);
      Coefficients force = remainder.gradient(whitening.expansion, whitening.color(z));
      momenta.addScaled(angle, whitening.pullBack(force));
      z.rotate(momenta, angle / 2);
    }
    double after = z.sumOfSquares() + momenta.sumOfSquares();
    return decide(new Position(whitening, whitening.color(z)), (before - after) / 2);
  }

  /** Accepts or rejects a proposal, given the part of its log ratio that is not the remainder's. */
  @SuppressWarnings("ReferenceEquality")
  double decide(Position proposal, double logRatio) {
    if (proposal == position) {
      return 1;
    }
    Evaluation next = evaluate(proposal);
    double whole = logRatio + next.value() - evaluation().value();
    double probability = Double.isNaN(whole) ? 0 : Math.exp(Math.min(0, whole));
    proposed++;
    accepted += probability;
    if (rng.uniform() < probability) {
      position = proposal;
      evaluation = next;
    }
    return probability;
  }

  /** Writes what was tuned and counted. The position is the chain's to write. */
  void save(DataOutput out) throws IOException {
    alternation.save(out);
    ArrayIo.write(out, scales.strides);
    ArrayIo.write(out, new double[] {proposed, accepted});
    out.writeLong(remainder.values);
    out.writeLong(remainder.gradients);
    out.writeBoolean(evaluation != null);
  }

  /** Reads what {@link #save} wrote, once the chain is placed. */
  void restore(DataInput in) throws IOException {
    alternation.restore(in);
    System.arraycopy(ArrayIo.doubles(in), 0, scales.strides, 0, scales.strides.length);
    double[] saved = ArrayIo.doubles(in);
    proposed = saved[0];
    accepted = saved[1];
    long values = in.readLong();
    remainder.gradients = in.readLong();
    evaluation = in.readBoolean() ? evaluate(position) : null;
    remainder.values = values;
  }
}
