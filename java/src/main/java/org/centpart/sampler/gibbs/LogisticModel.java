package org.centpart.sampler.gibbs;

import org.centpart.model.Cholesky;
import org.centpart.model.ClusterPrior;
import org.centpart.model.ItemRows;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.runtime.LimitException;

/** A grouped logistic regression, laid out for Pólya-Gamma sampling. Immutable. */
public final class LogisticModel {
  /** Each trial costs a latent draw; this many make an iteration last about a minute. */
  private static final double MOST_TRIALS = 1e9;

  final ParameterPriors priors;
  final ClusterPrior prior;
  final SparseRows[] items;
  final SparseRows controls;

  /** The most rows of any item. */
  final int longest;

  /** Checks that the sampler supports the model, and copies its rows. */
  public LogisticModel(RegressionData data, ParameterPriors priors) {
    this.priors = priors;
    prior = new ClusterPrior(priors, "`sampler = \"gibbs\"`");
    int[][] rows = ItemRows.of(data);
    items = new SparseRows[data.items()];
    controls = new SparseRows(data, rows[items.length], priors.clusterIntercept());
    double trials = items.length * sum(controls.trials);
    int most = 0;
    for (int i = 0; i < items.length; i++) {
      items[i] = new SparseRows(data, rows[i], priors.clusterIntercept());
      most = Math.max(most, items[i].size);
      trials += sum(items[i].trials);
    }
    longest = most;
    if (trials > MOST_TRIALS) {
      throw new LimitException(
          "`sampler = \"gibbs\"` draws a latent variable for each trial, and with their weights "
              + "these data have more than a billion. Use the default sampler.");
    }
  }

  /** The memory of a chain that has every item apart. */
  public long bytesPerChain(int auxiliary) {
    long clusters = items.length + 1L + auxiliary;
    long perCluster = prior.size() + 16L + (controls.size > 0 ? items.length : 0);
    return Double.BYTES
        * (clusters * perCluster + 4L * longest + 5L * controls.size + Cholesky.size(prior.size()));
  }

  /** An item's smoothed log odds less its mean offset: where its intercept starts. */
  double crudeIntercept(int item) {
    SparseRows own = items[item];
    double events = sum(own.events);
    double others = sum(own.trials) + sum(controls.trials) - events;
    double offset =
        (sum(own.offset) + sum(controls.offset)) / Math.max(1, own.size + controls.size);
    return Math.log((events + 0.5) / (others + 0.5)) - offset;
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
