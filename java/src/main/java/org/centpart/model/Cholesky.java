package org.centpart.model;

/**
 * Cholesky factors of small symmetric matrices, in place and without allocation. A matrix is its
 * packed lower triangle: entry (i, j), j &le; i, is at {@code size(i) + j}.
 */
public final class Cholesky {
  /** A pivot below this share of its diagonal entry is rounding error. */
  private static final double LEAST_PIVOT = 1e-14;

  private Cholesky() {}

  /** The length of a packed matrix of order n, which is also where row n starts. */
  public static int size(int n) {
    return n * (n + 1) / 2;
  }

  /** Packs the lower triangle of a full matrix. */
  public static double[] pack(double[][] matrix) {
    double[] packed = new double[size(matrix.length)];
    for (int i = 0; i < matrix.length; i++) {
      System.arraycopy(matrix[i], 0, packed, size(i), i + 1);
    }
    return packed;
  }

  /**
   * Overwrites a positive definite matrix A with the factor L of A = LL', and returns log det L. A
   * pivot lost to rounding is raised, so that the factor is always invertible.
   */
  public static double factor(double[] a, int n) {
    double logDeterminant = 0;
    double product = 1;
    for (int i = 0; i < n; i++) {
      int row = size(i);
      int block = i & ~3;
      int done = block + 3 < n ? block : 0;
      if (i == done) {
        solveFourRows(a, i);
      }
      for (int j = done, other = size(done); j < i; j++, other += j) {
        a[row + j] = (a[row + j] - dot(a, row, a, other, j)) / a[other + j];
      }
      double pivot = a[row + i] - dot(a, row, a, row, i);
      double least = LEAST_PIVOT * Math.abs(a[row + i]) + Double.MIN_NORMAL;
      a[row + i] = Math.sqrt(pivot > least ? pivot : least);
      product *= a[row + i];
      if (product > 1e100 || product < 1e-100) {
        logDeterminant += Math.log(product);
        product = 1;
      }
    }
    return logDeterminant + Math.log(product);
  }

  /** Factors the first i entries of rows i to i + 3, which share each load of an earlier row. */
  private static void solveFourRows(double[] a, int i) {
    int r0 = size(i);
    int r1 = size(i + 1);
    int r2 = size(i + 2);
    int r3 = size(i + 3);
    for (int j = 0, other = 0; j < i; j++, other += j) {
      double s0 = a[r0 + j];
      double s1 = a[r1 + j];
      double s2 = a[r2 + j];
      double s3 = a[r3 + j];
      for (int k = 0; k < j; k++) {
        double entry = a[other + k];
        s0 -= entry * a[r0 + k];
        s1 -= entry * a[r1 + k];
        s2 -= entry * a[r2 + k];
        s3 -= entry * a[r3 + k];
      }
      double inverse = 1 / a[other + j];
      a[r0 + j] = s0 * inverse;
      a[r1 + j] = s1 * inverse;
      a[r2 + j] = s2 * inverse;
      a[r3 + j] = s3 * inverse;
    }
  }

  /** Overwrites the first n entries of x with the solution of Ly = x. */
  public static void solveLower(double[] factor, int n, double[] x) {
    for (int i = 0, row = 0; i < n; i++, row += i) {
      x[i] = (x[i] - dot(factor, row, x, 0, i)) / factor[row + i];
    }
  }

  /** Overwrites the first n entries of x with the solution of L'y = x. */
  public static void solveUpper(double[] factor, int n, double[] x) {
    for (int i = n - 1; i >= 0; i--) {
      int row = size(i);
      double value = x[i] / factor[row + i];
      x[i] = value;
      for (int j = 0; j < i; j++) {
        x[j] -= value * factor[row + j];
      }
    }
  }

  /** Writes the first n entries of the product of a packed symmetric matrix and x. */
  public static void multiply(double[] matrix, int n, double[] x, double[] out) {
    for (int i = 0, row = 0; i < n; i++, row += i) {
      double value = x[i];
      out[i] = dot(matrix, row, x, 0, i + 1);
      for (int j = 0; j < i; j++) {
        out[j] += value * matrix[row + j];
      }
    }
  }

  /** Adds a multiple of xx' to a packed symmetric matrix. */
  public static void addOuter(double[] matrix, int n, double scale, double[] x) {
    for (int i = 0, row = 0; i < n; i++, row += i) {
      double value = scale * x[i];
      for (int j = 0; j <= i; j++) {
        matrix[row + j] += value * x[j];
      }
    }
  }

  /** The diagonal of the inverse of LL'. */
  public static double[] inverseDiagonal(double[] factor, int n) {
    double[] diagonal = new double[n];
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        int row = size(i);
        column[i] = ((i == j ? 1 : 0) - dot(factor, row + j, column, j, i - j)) / factor[row + i];
        diagonal[j] += column[i] * column[i];
      }
    }
    return diagonal;
  }

  /** The inner product of two runs of n numbers, in four chains that the processor overlaps. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < n - 3; j += 4) {
      s0 += a[fromA + j] * b[fromB + j];
      s1 += a[fromA + j + 1] * b[fromB + j + 1];
      s2 += a[fromA + j + 2] * b[fromB + j + 2];
      s3 += a[fromA + j + 3] * b[fromB + j + 3];
    }
    for (; j < n; j++) {
      s0 += a[fromA + j] * b[fromB + j];
    }
    return s0 + s1 + (s2 + s3);
  }
}
