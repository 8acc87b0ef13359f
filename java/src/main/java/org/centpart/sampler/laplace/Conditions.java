package org.centpart.sampler.laplace;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.centpart.runtime.ArrayIo;

/**
 * The values given which the clusters are independent. In the plain binomial model they never
 * change.
 *
 * @param prior the prior of a cluster's slopes
 * @param mean that prior's mean for the covariates
 * @param scale its standard deviation, in a hierarchical model
 * @param common the common terms' coefficients
 * @param weights the shared rows' weights or, in the multinomial model, their latent exposures
 */
@SuppressWarnings("ArrayRecordComponent")
record Conditions(Normal prior, double[] mean, double scale, double[] common, double[][] weights) {
  Conditions withWeights(double[][] others) {
    return new Conditions(prior, mean, scale, common, others);
  }

  /** Writes all but the weights. */
  void save(DataOutput out) throws IOException {
    ArrayIo.write(out, mean);
    out.writeDouble(scale);
    ArrayIo.write(out, common);
  }

  static Conditions restore(DataInput in, Problem problem, double[][] weights) throws IOException {
    return problem.conditions(ArrayIo.doubles(in), in.readDouble(), ArrayIo.doubles(in), weights);
  }
}
