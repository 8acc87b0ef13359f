package org.centpart.runtime;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One stream of xoshiro256++ (Blackman and Vigna 2021), for one thread. */
public final class Rng {
  private final XoShiRo256PlusPlus source;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final ZigguratSampler.Exponential exponential;

  private Rng(XoShiRo256PlusPlus source) {
    this.source = source;
    normal = ZigguratSampler.NormalizedGaussian.of(source);
    exponential = ZigguratSampler.Exponential.of(source);
  }

  /** The stream of a seed with the given index. Streams lie 2^128 draws apart. */
  public static Rng stream(long seed, int index) {
    SplitMix64 mixer = new SplitMix64(seed);
    XoShiRo256PlusPlus source =
        new XoShiRo256PlusPlus(mixer.next(), mixer.next(), mixer.next(), mixer.next());
    for (int i = 0; i < index; i++) {
      source.jump();
    }
    return new Rng(source);
  }

  /** The generator itself, for the samplers of Commons RNG. */
  public UniformRandomProvider provider() {
    return source;
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return source.nextDouble();
  }

  /** Uniform on 0 to {@code bound - 1}. */
  public int nextInt(int bound) {
    return source.nextInt(bound);
  }

  /** Standard normal. */
  public double normal() {
    return normal.sample();
  }

  /** Exponential with mean 1. Its negative is the log of a uniform draw. */
  public double exponential() {
    return exponential.sample();
  }

  /** Gamma with scale 1. */
  public double gamma(double shape) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(source, shape, 1).sample();
  }

  /** Writes the position in the stream. */
  public void save(DataOutput out) throws IOException {
    byte[] state = ((RandomProviderDefaultState) source.saveState()).getState();
    out.writeInt(state.length);
    out.write(state);
  }

  /** Returns to a position written by {@link #save}. */
  public void restore(DataInput in) throws IOException {
    byte[] state = new byte[in.readInt()];
    in.readFully(state);
    source.restoreState(new RandomProviderDefaultState(state));
  }
}
