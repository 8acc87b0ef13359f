package org.centpart.model;

import java.util.Arrays;

/**
 * The denominator of a matched set with several cases, in time that is linear in its rows however
 * many cases it has.
 *
 * <p>Let each person be a case independently, with odds t times their relative risk. Then the
 * denominator for m cases is P(m cases) times the product of (1 + odds), over t to the power m, for
 * any t. With the t under which m cases are expected, that probability is of moderate size, so
 * nothing overflows. It is the mean of the count's characteristic function over N angles, if the
 * count cannot differ from m by N. In a large set it is enough that it all but never does, and the
 * function vanishes at all but the first few angles. What is left out is below rounding error.
 */
final class CaseCount {
  /** Terms below exp(-NEGLIGIBLE) are left out. */
  private static final double NEGLIGIBLE = 40;

  /** How near the expected count must be to the observed one. The result does not depend on it. */
  private static final double NEAR = 0.25;

  private static final int MOST_STEPS = 200;

  /** More angles than a set of any size needs. */
  private static final int MOST_ANGLES = 64;

  private final double[] risks;
  private final double[] people;
  private int from;
  private int to;
  private double cases;
  private double tilt;
  private double variance;

  /** The angles in use, from 0 up. Those below 0 give the conjugate terms. */
  private int angles;

  private double[] cos = new double[0];
  private double[] sin = new double[0];

  /** Each angle's term of the probability, as a share of it. */
  private double[] real = new double[0];

  private double[] imaginary = new double[0];
  private double probability;

  /** The number of angles on the whole circle. It is odd, so that no person's factor is 0. */
  private long circle;

  /** Takes each row's relative risk and number of people. */
  CaseCount(double[] risks, double[] people) {
    this.risks = risks;
    this.people = people;
  }

  /** Turns to the set that has these rows, and this many cases. */
  void load(int from, int to, double cases) {
    this.from = from;
    this.to = to;
    this.cases = cases;
    double size = 0;
    for (int i = from; i < to; i++) {
      size += people[i];
    }
    findTilt(size);
    // Bernstein's inequality bounds how far the count strays.
    double third = NEGLIGIBLE / 3;
    double stray = third + Math.sqrt(third * third + 2 * NEGLIGIBLE * variance) + NEAR;
    placeAngles(((long) Math.min(stray, Math.max(cases, size - cases)) + 1) | 1);
    for (int i = from; i < to; i++) {
      multiplyFactors(chance(i), people[i]);
    }
    probability = 0;
    for (int k = 0; k < angles; k++) {
      probability += real[k];
    }
    for (int k = 0; k < angles; k++) {
      real[k] /= probability;
      imaginary[k] /= probability;
    }
  }

  private double chance(int row) {
    double odds = tilt * risks[row];
    return odds / (1 + odds);
  }

  /** Newton's method in log t, kept within bounds that close in. It leaves NaN if it fails. */
  private void findTilt(double size) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int i = from; i < to; i++) {
      least = Math.min(least, risks[i]);
      greatest = Math.max(greatest, risks[i]);
    }
    double odds = cases / (size - cases);
    double low = odds / greatest;
    double high = odds / least;
    tilt = Math.max(low, Math.min(high, odds));
    for (int step = 0; step < MOST_STEPS && least >= Double.MIN_NORMAL; step++) {
      double excess = -cases;
      variance = 0;
      for (int i = from; i < to; i++) {
        double chance = chance(i);
        excess += people[i] * chance;
        variance += people[i] * chance * (1 - chance);
      }
      if (Math.abs(excess) <= NEAR) {
        return;
      }
      low = excess < 0 ? tilt : low;
      high = excess < 0 ? high : tilt;
      double next = tilt * Math.exp(-excess / variance);
      tilt = next > low && next < high ? next : Math.sqrt(low) * Math.sqrt(high);
    }
    tilt = Double.NaN;
    variance = 0;
  }

  /** Starts each angle's term at its weight times exp(-i m angle). */
  private void placeAngles(long count) {
    if (circle == 0) {
      cos = new double[MOST_ANGLES];
      sin = new double[MOST_ANGLES];
      real = new double[MOST_ANGLES];
      imaginary = new double[MOST_ANGLES];
    }
    int half = (int) Math.min(count / 2 + 1, MOST_ANGLES);
    double unit = 2 * Math.PI / (double) count;
    for (int k = 0; k < half && count != circle; k++) {
      cos[k] = Math.cos(k * unit);
      sin[k] = Math.sin(k * unit);
    }
    circle = count;
    // The modulus of the characteristic function is at most exp(-variance (1 - cos angle)).
    for (angles = 0; angles < half && variance * (1 - cos[angles]) < NEGLIGIBLE; angles++) {
      double weight = (angles == 0 ? 1 : 2) / (double) count;
      long turn = angles * (long) cases % count;
      real[angles] = weight * (turn < half ? cos[(int) turn] : Math.cos((double) turn * unit));
      imaginary[angles] =
          -weight * (turn < half ? sin[(int) turn] : Math.sin((double) turn * unit));
    }
  }

  /** Multiplies each term by (1 - chance + chance exp(i angle)) to the given power. */
  private void multiplyFactors(double chance, double power) {
    for (int k = 1; k < angles; k++) {
      double a = 1 - chance + chance * cos[k];
      double b = chance * sin[k];
      for (long left = (long) power; left > 0; left >>= 1) {
        if ((left & 1) == 1) {
          double product = real[k] * a - imaginary[k] * b;
          imaginary[k] = real[k] * b + imaginary[k] * a;
          real[k] = product;
        }
        double square = a * a - b * b;
        b *= 2 * a;
        a = square;
      }
    }
  }

  /** The logarithm of the set's denominator. */
  double logDenominator() {
    LogSum sum = new LogSum();
    sum.add(1, probability);
    sum.add(-cases, tilt);
    for (int i = from; i < to; i++) {
      sum.add(people[i], 1 + tilt * risks[i]);
    }
    return sum.value();
  }

  /** The real part of the derivative of the log of a person's factor, in their log risk. */
  private double realShare(double chance, int k) {
    return chance * (chance + (1 - chance) * cos[k]) / squaredModulus(chance, k);
  }

  /** The imaginary part of that derivative. */
  private double imaginaryShare(double chance, int k) {
    return chance * (1 - chance) * sin[k] / squaredModulus(chance, k);
  }

  private double squaredModulus(double chance, int k) {
    return 1 - 2 * chance * (1 - chance) * (1 - cos[k]);
  }

  /** Adds a multiple of each row's expected number of cases, given the set's number. */
  void addExpected(double scale, double[] out) {
    for (int i = from; i < to; i++) {
      double chance = chance(i);
      double sum = 0;
      for (int k = 0; k < angles; k++) {
        sum += real[k] * realShare(chance, k) - imaginary[k] * imaginaryShare(chance, k);
      }
      out[i] += scale * people[i] * sum;
    }
  }

  /** Adds a multiple of the set's information, as {@link ConditionalItem#addInformation} does. */
  void addInformation(
      double scale, StratifiedRows rows, int columns, double[] weights, double[] packed) {
    double[] mean = new double[columns];
    double[] a = new double[columns];
    double[] b = new double[columns];
    for (int k = 0; k < angles; k++) {
      Arrays.fill(a, 0);
      Arrays.fill(b, 0);
      for (int i = from; i < to; i++) {
        double u = realShare(chance(i), k);
        double v = imaginaryShare(chance(i), k);
        rows.addRow(i, people[i] * u, a);
        rows.addRow(i, people[i] * v, b);
        double term = real[k] * (u - u * u + v * v) - imaginary[k] * (v - 2 * u * v);
        weights[i] += scale * people[i] * term;
      }
      Kernels.addScaled(real[k], a, -imaginary[k], b, mean, columns);
      for (int c = 0, at = 0; c < columns; c++) {
        for (int d = 0; d <= c; d++) {
          double same = a[c] * a[d] - b[c] * b[d];
          double crossed = a[c] * b[d] + b[c] * a[d];
          packed[at++] += scale * (real[k] * same - imaginary[k] * crossed);
        }
      }
    }
    Cholesky.addOuter(packed, columns, -scale, mean);
  }
}
