package org.centpart.summary;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * R-hat and the effective sample size of sequences of equal length, the latter by Geyer's (1992)
 * initial monotone sequence. For one thread.
 */
final class SplitChains {
  /** Beyond this lag one Fourier transform costs less than going on with sums of products. */
  private static final int DIRECT_LAGS = 512;

  /** The lags that one pass over the sequences covers. */
  private static final int BLOCK = 8;

  private final int count;
  private final int length;
  private final double[] means;
  private final double[] products = new double[DIRECT_LAGS];
  private int knownLags;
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
    knownLags = 0;
    for (int chain = 0; chain < count; chain++) {
      means[chain] = center(sequences, chain * length, length);
    }
    between = variance(means);
    within = autocovariance(0) * length / (length - 1);
  }

  double rhat() {
    return ratio(between, within, length);
  }

  /** R-hat from the sum of each sequence and the sum of all squares, for values of order 1. */
  static double rhat(double[] sums, double squares, int length) {
    double residual = squares;
    for (double sum : sums) {
      residual -= sum * sum / length;
    }
    double within = Math.max(residual, 0) / sums.length / (length - 1);
    return ratio(variance(sums) / length / length, within, length);
  }

  private static double ratio(double between, double within, int length) {
    return Math.sqrt(between / within + (length - 1.0) / length);
  }

  private static double variance(double[] values) {
    double mean = 0;
    for (double value : values) {
      mean += value / values.length;
    }
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return squares / (values.length - 1);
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
    if (lag >= DIRECT_LAGS) {
      if (transformed == null) {
        transformed = allLaggedProducts();
      }
      return transformed[lag] / count / length;
    }
    for (; knownLags <= lag; knownLags += BLOCK) {
      Arrays.fill(products, knownLags, knownLags + BLOCK, 0);
      for (int chain = 0; chain < count; chain++) {
        addLaggedProducts(chain * length, (chain + 1) * length - knownLags, knownLags);
      }
    }
    return products[lag] / count / length;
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

  /** Eight lags at once: the sums do not wait for each other, and share what they load. */
  private void addLaggedProducts(int from, int end, int lag) {
    double[] x = values;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int i = from;
    for (; i <= end - BLOCK; i++) {
      double here = x[i];
      s0 += here * x[i + lag];
      s1 += here * x[i + lag + 1];
      s2 += here * x[i + lag + 2];
      s3 += here * x[i + lag + 3];
      s4 += here * x[i + lag + 4];
      s5 += here * x[i + lag + 5];
      s6 += here * x[i + lag + 6];
      s7 += here * x[i + lag + 7];
    }
    double[] sums = {s0, s1, s2, s3, s4, s5, s6, s7};
    for (int step = 0; step < BLOCK; step++) {
      for (int rest = i; rest < end - step; rest++) {
        sums[step] += x[rest] * x[rest + lag + step];
      }
      products[lag + step] += sums[step];
    }
  }
}
