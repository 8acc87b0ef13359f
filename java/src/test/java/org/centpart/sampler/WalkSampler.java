package org.centpart.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntConsumer;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * A random walk at a fixed partition, for testing what runs chains. A draw's log posterior is the
 * walk's position, its distance is its iteration, and cluster k's coefficients are all k.
 *
 * @param terms the coefficients of a cluster
 * @param bytesPerChain the memory that it claims
 * @param onStep called with each iteration's number
 */
public record WalkSampler(int terms, long bytesPerChain, IntConsumer onStep) implements Sampler {
  /** A walk that claims no memory. */
  public static WalkSampler of(int terms) {
    return new WalkSampler(terms, 0, iteration -> {});
  }

  @Override
  public Chain chain(
      CenteredPrior prior, int[] start, int warmup, Rng rng, long cacheBytes, Monitor monitor) {
    return new Chain() {
      private double position;
      private int steps;

      @Override
      public void step(int iteration) {
        onStep.accept(iteration);
        position += rng.normal();
        steps++;
      }

      @Override
      public Draw draw() {
        double[][] coefficients = new double[Arrays.stream(start).max().orElseThrow() + 1][terms];
        for (int k = 0; k < coefficients.length; k++) {
          Arrays.fill(coefficients[k], k);
        }
        double[] none = {};
        double[] intercepts = new double[start.length];
        return new Draw(start, coefficients, intercepts, none, none, none, 1, steps - 1, position);
      }

      @Override
      public void save(DataOutput out) throws IOException {
        rng.save(out);
        out.writeDouble(position);
        out.writeInt(steps);
      }

      @Override
      public void restore(DataInput in) throws IOException {
        rng.restore(in);
        position = in.readDouble();
        steps = in.readInt();
      }

      @Override
      public Map<String, Double> statistics() {
        return Map.of("steps", (double) steps, "cache_bytes", (double) cacheBytes);
      }
    };
  }
}
