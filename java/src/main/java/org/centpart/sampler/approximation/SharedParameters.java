package org.centpart.sampler.approximation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.runtime.ArrayIo;

/**
 * The values given which the clusters are independent. For independent items with a fixed prior and
 * no common terms they never change. Means and coefficients are less the {@link Latents#shift}.
 *
 * @param prior the prior of a cluster's slopes
 * @param interceptMean the prior mean of an intercept
 * @param mean the slopes' prior mean for the covariates
 * @param scale their standard deviation, in a hierarchical model
 * @param common the common terms' coefficients
 * @param latents the auxiliary variables of a family with dependent items
 */
@SuppressWarnings("ArrayRecordComponent")
public record SharedParameters(
    Normal prior,
    double interceptMean,
    double[] mean,
    double scale,
    double[] common,
    Latents latents) {
  /** Writes all but the latent variables of the rows. */
  public void save(DataOutput out) throws IOException {
    ArrayIo.write(out, mean);
    out.writeDouble(scale);
    ArrayIo.write(out, common);
    ArrayIo.write(out, latents.shift());
  }

  /** Reads what {@link #save} wrote. */
  public static SharedParameters restore(DataInput in, ClusterModel model, double[][] rows)
      throws IOException {
    return model.shared(
        ArrayIo.doubles(in),
        in.readDouble(),
        ArrayIo.doubles(in),
        new Latents(rows, ArrayIo.doubles(in)));
  }
}
