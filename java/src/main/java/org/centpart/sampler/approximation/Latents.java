package org.centpart.sampler.approximation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.runtime.ArrayIo;

/**
 * The auxiliary variables given which a family's dependent items are independent.
 *
 * @param rows the family's latent variables; empty if its items are independent anyway
 * @param shift what is added to every item's parameters, as the chain holds them, to give the
 *     model's: an entry for the intercept, then one for each covariate. It is 0 unless the
 *     multinomial model has few controls.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Latents(double[][] rows, double[] shift) {
  /** A copy that shares no array with this one. */
  public Latents copy() {
    return new Latents(
        Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new), shift.clone());
  }

  /** Writes both parts. */
  public void save(DataOutput out) throws IOException {
    ArrayIo.write(out, rows);
    ArrayIo.write(out, shift);
  }

  /** Reads what {@link #save} wrote. */
  public static Latents restore(DataInput in) throws IOException {
    return new Latents(ArrayIo.blocks(in), ArrayIo.doubles(in));
  }
}
