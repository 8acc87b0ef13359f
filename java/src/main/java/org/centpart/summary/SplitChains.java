package org.centpart.summary;

import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * R-hat and the effective sample size of sequences of equal length, the latter by Geyer's (1992)
 * initial monotone sequence. For one thread.
 */
final class SplitChains {
  /** Beyond this lag one Fourier transform costs less than going on with sums of products. */
  private static final int DIRECT_LAGS = 200;

  private final int count;
  private final int length;
  private final double[] means;
  private double[] values;
  private double[] transformed;
  private double within;
  private double between;

  SplitChains(int count, int length) {
    this.count = count;
    this.length = length;
    means = new double[count];
  }

  /** Takes the sequences, one after another, and centers each in place. */
  void load(double[] sequences) {
    values = sequences;
    transformed = null;
    double grandMean = 0;
    for (int chain = 0; chain < count; chain++) {
      means[chain] = center(sequences, chain * length, length);
      grandMean += means[chain] / count;
    }
    between = 0;
    for (double mean : means) {
      between += (mean - grandMean) * (mean - grandMean) / (count - 1);
    }
    within = autocovariance(0) * length / (length - 1);
  }

  double rhat() {
    return Math.sqrt(between / within + (length - 1.0) / length);
  }

  double effectiveSize() {
    double even = 1;
    double pair = even + autocorrelation(1);
    double bound = pair;
    double sum = 0;
    int lag = 0;
    while (lag < length - 5 && pair > 0) {
      bound = Math.min(bound, pair);
      sum += bound;
      lag += 2;
      even = autocorrelation(lag);
      pair = even + autocorrelation(lag + 1);
    }
    // With no whole pair to sum, the posterior package counts lag 0 in both terms.
    double time = lag == 0 ? 2 : 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
    double draws = (double) count * length;
    return draws / Math.max(time, 1 / Math.log10(draws));
  }

  private double autocorrelation(int lag) {
    return 1 - (within - autocovariance(lag)) / (within * (length - 1) / length + between);
  }

  private double autocovariance(int lag) {
    double sum = 0;
    if (lag > DIRECT_LAGS) {
      if (transformed == null) {
        transformed = allLaggedProducts();
      }
      sum = transformed[lag];
    } else {
      for (int chain = 0; chain < count; chain++) {
        sum += laggedProduct(values, chain * length, length - lag, lag);
      }
    }
    return sum / count / length;
  }

  private double[] allLaggedProducts() {
    int padded = Integer.highestOneBit(2 * length - 1) * 2;
    double[] power = new double[padded];
    // Two real sequences share a transform: their cross terms are odd, and drop out of the real
    // part of the inverse.
    for (int chain = 0; chain < count; chain += 2) {
      double[][] wave = new double[2][padded];
      System.arraycopy(values, chain * length, wave[0], 0, length);
      System.arraycopy(values, (chain + 1) * length, wave[1], 0, length);
      FastFourierTransformer.transformInPlace(
          wave, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < padded; i++) {
        power[i] += wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i];
      }
    }
    FastFourierTransformer.transformInPlace(
        new double[][] {power, new double[padded]},
        DftNormalization.STANDARD,
        TransformType.INVERSE);
    return power;
  }

  private static double center(double[] x, int from, int length) {
    // Summing differences from the first value keeps a constant sequence exactly constant.
    double first = x[from];
    double sum = 0;
    for (int i = from; i < from + length; i++) {
      sum += x[i] - first;
    }
    double mean = first + sum / length;
    for (int i = from; i < from + length; i++) {
      x[i] -= mean;
    }
    return mean;
  }

  /** Four partial sums, so that the additions do not wait for each other. */
  private static double laggedProduct(double[] x, int from, int terms, int lag) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int end = from + terms;
    int i = from;
    for (; i < end - 3; i += 4) {
      a += x[i] * x[i + lag];
      b += x[i + 1] * x[i + 1 + lag];
      c += x[i + 2] * x[i + 2 + lag];
      d += x[i + 3] * x[i + 3 + lag];
    }
    for (; i < end; i++) {
      a += x[i] * x[i + lag];
    }
    return a + b + c + d;
  }
}
