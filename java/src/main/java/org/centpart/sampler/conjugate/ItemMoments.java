package org.centpart.sampler.conjugate;

import org.centpart.model.Cholesky;
import org.centpart.model.GaussianSpec;
import org.centpart.model.RegressionData;
import org.centpart.runtime.InputException;

/**
 * What one item adds to its cluster's moments, with its own intercept, if it has one, integrated
 * out. That is the scatter of its rows about their mean, plus the outer product of a multiple of
 * the mean. An item of one row has no scatter. Immutable.
 */
final class ItemMoments {
  /** Squares above this leave no room to be summed and multiplied. */
  private static final double LARGEST_SQUARE = 1e150;

  /** The number of observations: the sum of the rows' weights. */
  final double weight;

  /** The vector whose outer product is the mean's part. */
  final double[] root;

  /** The packed scatter; null for fewer than two rows. */
  final double[] scatter;

  ItemMoments(GaussianSpec spec, int[] rows) {
    double[] weights = spec.data().weights();
    int length = spec.data().terms() + (spec.priors().clusterIntercept() ? 2 : 1);
    double[] row = new double[length];
    root = new double[length];
    scatter = rows.length > 1 ? new double[Cholesky.size(length)] : null;
    double total = 0;
    // West's (1979) running mean and scatter, which do not cancel for covariates far from 0.
    for (int index : rows) {
      fill(spec, index, row);
      double before = total;
      total += weights[index];
      double share = weights[index] / total;
      for (int j = 0; j < length; j++) {
        row[j] -= root[j];
        root[j] += share * row[j];
      }
      if (scatter != null) {
        addOuter(row, before * share, scatter);
      }
    }
    weight = total;
    double shrunk =
        spec.priors().clusterIntercept()
            ? total
            : total / (1 + spec.priors().interceptVariance() * total);
    for (int j = 0; j < length; j++) {
      root[j] *= Math.sqrt(shrunk);
    }
  }

  private static void fill(GaussianSpec spec, int index, double[] row) {
    RegressionData data = spec.data();
    double residual = data.response()[index] - data.offset()[index] - spec.priors().interceptMean();
    for (int j = 0; j < data.terms(); j++) {
      row[j] = data.columns()[j][index];
      residual -= row[j] * spec.priors().coefficients().mean()[j];
    }
    if (spec.priors().clusterIntercept()) {
      row[data.terms()] = 1;
    }
    row[row.length - 1] = residual;
    if (!(data.weights()[index] * Cholesky.dot(row, 0, row, 0, row.length) < LARGEST_SQUARE)) {
      throw new InputException(
          "The data are too large to be squared. Rescale the response and the covariates.");
    }
  }

  private static void addOuter(double[] vector, double scale, double[] matrix) {
    for (int i = 0, at = 0; i < vector.length; i++) {
      double scaled = scale * vector[i];
      for (int j = 0; j <= i; j++) {
        matrix[at++] += scaled * vector[j];
      }
    }
  }

  /** Adds the item to packed moments, or with a sign of -1 takes it out. */
  void addTo(double[] moments, double sign) {
    addOuter(root, sign, moments);
    if (scatter != null) {
      for (int at = 0; at < scatter.length; at++) {
        moments[at] += sign * scatter[at];
      }
    }
  }

  /** The residual of {@link #root} at coefficients that lie {@code deviation} from their mean. */
  double residual(double[] deviation) {
    return root[deviation.length] - Cholesky.dot(root, 0, deviation, 0, deviation.length);
  }

  /** The residual sum of squares at those coefficients. */
  double squares(double[] deviation) {
    double residual = residual(deviation);
    double sum = residual * residual;
    if (scatter != null) {
      int size = deviation.length;
      int last = Cholesky.size(size);
      sum += scatter[last + size];
      for (int i = 0; i < size; i++) {
        int row = Cholesky.size(i);
        double cross = Cholesky.dot(scatter, row, deviation, 0, i) - scatter[last + i];
        sum += deviation[i] * (2 * cross + scatter[row + i] * deviation[i]);
      }
    }
    return sum;
  }
}
