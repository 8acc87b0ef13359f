package org.centpart.model;

import java.util.stream.IntStream;
import org.centpart.runtime.Monitor;

/**
 * The covariates and offsets of a likelihood that compares rows only within strata. Each column is
 * centered within each stratum, which leaves such a likelihood as it is and keeps the relative
 * risks near 1. The rows are held in blocks that fit the processor's cache.
 */
final class StratifiedRows {
  /** The most rows of a block, and so the length of the buffer that the methods take. */
  static final int BLOCK = 1024;

  private final int size;

  /** The numbers of the columns, in order. */
  private final int[] places;

  /** By block, column and row. The last column is the offset. */
  private final double[][][] blocks;

  /** The greatest magnitude in each column of each block. */
  private final double[][] reach;

  /**
   * Copies some of the rows.
   *
   * @param order the rows to copy, with those of a stratum together
   */
  StratifiedRows(double[][] columns, double[] offset, int[] stratum, int[] order) {
    size = order.length;
    places = IntStream.range(0, columns.length).toArray();
    int count = (size + BLOCK - 1) / BLOCK;
    blocks = new double[count][][];
    reach = new double[count][columns.length + 1];
    for (int b = 0; b < count; b++) {
      blocks[b] = new double[columns.length + 1][Math.min(BLOCK, size - b * BLOCK)];
    }
    for (int from = 0, to = 0; from < size; from = to) {
      while (to < size && stratum[order[to]] == stratum[order[from]]) {
        to++;
      }
      for (int c = 0; c <= columns.length; c++) {
        copyCentered(c < columns.length ? columns[c] : offset, c, order, from, to);
      }
    }
  }

  private void copyCentered(double[] values, int column, int[] order, int from, int to) {
    // Differences from the first row make a column that is constant in the stratum exactly 0.
    double first = values[order[from]];
    double total = 0;
    for (int i = from; i < to; i++) {
      total += values[order[i]] - first;
    }
    double mean = total / (to - from);
    for (int i = from; i < to; i++) {
      double value = values[order[i]] - first - mean;
      blocks[i / BLOCK][column][i % BLOCK] = value;
      reach[i / BLOCK][column] = Math.max(reach[i / BLOCK][column], Math.abs(value));
    }
  }

  int size() {
    return size;
  }

  /** Adds a multiple of a row to {@code sums}, and of its offset if there is a place for it. */
  void addRow(int row, double scale, double[] sums) {
    double[][] block = blocks[row / BLOCK];
    for (int c = 0; c < sums.length; c++) {
      sums[c] += scale * block[c][row % BLOCK];
    }
  }

  /** Writes exp(linear predictor) of every row to {@code risks[k]}, for each {@code slopes[k]}. */
  void relativeRisks(double[][] slopes, double[][] risks, double[] buffer, Monitor monitor) {
    for (int b = 0; b < blocks.length; b++) {
      monitor.check();
      int n = blocks[b][0].length;
      for (int k = 0; k < slopes.length; k++) {
        linearPredictor(blocks[b], slopes[k], buffer, n);
        if (isModerate(reach[b], slopes[k], buffer, n)) {
          Kernels.exp(buffer, n);
        } else {
          for (int j = 0; j < n; j++) {
            buffer[j] = Math.exp(buffer[j]);
          }
        }
        System.arraycopy(buffer, 0, risks[k], b * BLOCK, n);
      }
    }
  }

  private static void linearPredictor(double[][] block, double[] slopes, double[] out, int n) {
    double[] before = block[slopes.length];
    int c = 0;
    for (; c < slopes.length - 2; c += 3, before = out) {
      addThree(before, slopes, block, c, out, n);
    }
    if (c == 0) {
      System.arraycopy(before, 0, out, 0, n);
    }
    if (c == slopes.length - 2) {
      Kernels.addScaled(slopes[c], block[c], slopes[c + 1], block[c + 1], out, n);
    } else if (c == slopes.length - 1) {
      Kernels.addScaled(slopes[c], block[c], out, n);
    }
  }

  private static void addThree(
      double[] before, double[] slopes, double[][] block, int first, double[] out, int n) {
    double a = slopes[first];
    double b = slopes[first + 1];
    double c = slopes[first + 2];
    double[] x = block[first];
    double[] y = block[first + 1];
    double[] z = block[first + 2];
    for (int j = 0; j < n; j++) {
      out[j] = before[j] + a * x[j] + (b * y[j] + c * z[j]);
    }
  }

  /** Whether the fast exponential will do. The columns' bounds usually spare a look at the rows. */
  private static boolean isModerate(double[] reach, double[] slopes, double[] predictor, int n) {
    double bound = reach[slopes.length];
    for (int c = 0; c < slopes.length; c++) {
      bound += Math.abs(slopes[c]) * reach[c];
    }
    for (int j = 0; j < n && bound > Kernels.EXP_RANGE; j++) {
      if (Math.abs(predictor[j]) > Kernels.EXP_RANGE) {
        return false;
      }
    }
    return true;
  }

  /** Adds to each {@code sums[k]} the sum of the rows, weighted by {@code weights[k]}. */
  void addRows(double[][] weights, double[][] sums, double[] buffer, Monitor monitor) {
    for (int b = 0; b < blocks.length; b++) {
      monitor.check();
      int n = blocks[b][0].length;
      for (int k = 0; k < sums.length; k++) {
        System.arraycopy(weights[k], b * BLOCK, buffer, 0, n);
        Kernels.addDots(blocks[b], places.length, buffer, n, sums[k], 0, places);
      }
    }
  }

  /** Writes the products of a column and the weights. */
  void multiplyColumn(int column, double[] weights, double[] out) {
    for (int b = 0; b < blocks.length; b++) {
      double[] values = blocks[b][column];
      for (int j = 0, row = b * BLOCK; j < values.length; j++, row++) {
        out[row] = values[j] * weights[row];
      }
    }
  }

  /** Adds the weighted sum of the rows' outer products to a packed matrix. */
  void addCrossProducts(double[] weights, double[] packed, double[] buffer, Monitor monitor) {
    for (int b = 0; b < blocks.length; b++) {
      monitor.check();
      double[][] block = blocks[b];
      int n = block[0].length;
      for (int c = 0; c < block.length - 1; c++) {
        System.arraycopy(weights, b * BLOCK, buffer, 0, n);
        Kernels.multiply(block[c], buffer, buffer, n);
        Kernels.addDots(block, c + 1, buffer, n, packed, Cholesky.size(c), places);
      }
    }
  }
}
