package org.centpart.sampler.alike;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.centpart.runtime.ArrayIo;

/**
 * The standard deviations of one level of the hierarchy. They are all 0 or all positive.
 *
 * @param overall the one about which the terms' vary
 * @param byTerm each term's
 */
@SuppressWarnings("ArrayRecordComponent")
record Scales(double overall, double[] byTerm) {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  static Scales equal(double overall, int terms) {
    double[] byTerm = new double[terms];
    Arrays.fill(byTerm, overall);
    return new Scales(overall, byTerm);
  }

  /** The log prior density of the logs of the scales, up to a constant. */
  double logPrior(double halfNormalScale, double spread) {
    if (halfNormalScale == 0) {
      return 0;
    }
    double sum = logOverallPrior(overall, halfNormalScale);
    for (int j = 0; j < byTerm.length && spread > 0; j++) {
      double z = Math.log(byTerm[j] / overall) / spread;
      sum -= z * z / 2;
    }
    return sum;
  }

  /** The log density of the log of a half-normal variable. */
  static double logOverallPrior(double overall, double halfNormalScale) {
    double scaled = overall / halfNormalScale;
    return Math.log(overall) - scaled * scaled / 2;
  }

  /** The log density of a child's departures from its parent, in standard deviations. */
  double logDensity(double[] child, double[] parent) {
    double sum = 0;
    for (int j = 0; j < byTerm.length; j++) {
      double z = (child[j] - parent[j]) / byTerm[j];
      sum += z * z + LOG_TWO_PI;
    }
    return -sum / 2;
  }

  void save(DataOutput out) throws IOException {
    out.writeDouble(overall);
    ArrayIo.write(out, byTerm);
  }

  static Scales restore(DataInput in) throws IOException {
    return new Scales(in.readDouble(), ArrayIo.doubles(in));
  }
}
