package org.centpart.model;

import java.util.Arrays;

/**
 * The rows of a generalized linear model, laid out for fast passes. The responses enter only
 * through each item's sufficient statistics, so a block of rows holds covariates and weights alone.
 * Immutable.
 */
public final class Design {
  /** An offset is stored as one more column, whose coefficient is 1. */
  final Columns columns;

  final Link link;
  final PatternGroup[] groups;

  /** The rows that enter every item's likelihood. */
  final RowBlock[] shared;

  /** The rows that enter only one item's likelihood. */
  final RowBlock[][] own;

  /** For each item, the sum of its events' deviations. */
  final double[][] eventSums;

  private final double[] events;
  private final double[] trials;
  private final int terms;

  /**
   * Lays out the data.
   *
   * @param everyRowShared whether each row enters every item's likelihood, and not only the
   *     controls
   */
  Design(RegressionData data, Link link, boolean everyRowShared) {
    this.link = link;
    int items = data.items();
    terms = data.columns().length;
    double[][] values = withOffset(data);
    columns = new Columns(values);
    int[] group = new int[data.rows()];
    double[] rowWeights = new double[data.rows()];
    for (int row = 0; row < group.length; row++) {
      int item = data.item()[row];
      group[row] = everyRowShared || item == RegressionData.CONTROL ? items : item;
      rowWeights[row] = data.weights()[row] * data.trials()[row];
    }
    DistinctRows distinct = new DistinctRows(values, group, items + 1, rowWeights);
    groups = groups(values, distinct, items);
    shared = blocks(values, distinct, items);
    own = new RowBlock[items][];
    trials = new double[items];
    double sharedTrials = totalWeight(shared);
    for (int item = 0; item < items; item++) {
      own[item] = blocks(values, distinct, item);
      trials[item] = sharedTrials + totalWeight(own[item]);
    }
    events = new double[items];
    eventSums = new double[items][values.length];
    sumEvents(data, values);
  }

  /** The number of items. */
  public int items() {
    return own.length;
  }

  /** The number of coefficients, the items' intercepts aside. */
  public int terms() {
    return terms;
  }

  /** The part of the linear predictor that a typical row gets from its covariates and offset. */
  double typicalPredictor(double[] slopes) {
    double[] coefficients = new double[columns.count()];
    Arrays.fill(coefficients, 1);
    System.arraycopy(slopes, 0, coefficients, 0, terms);
    return Kernels.dot(coefficients, columns.base, coefficients.length);
  }

  /** An item's number of events. */
  public double events(int item) {
    return events[item];
  }

  /** The number of trials in an item's likelihood, shared ones included. */
  public double trials(int item) {
    return trials[item];
  }

  /** A copy of the shared rows' weights, block by block. */
  public double[][] sharedWeights() {
    double[][] weights = new double[shared.length][];
    for (int b = 0; b < shared.length; b++) {
      weights[b] = shared[b].weights.clone();
    }
    return weights;
  }

  /** The shared rows' weights themselves, which must not be changed. */
  double[][] rowWeights() {
    return Arrays.stream(shared).map(block -> block.weights).toArray(double[][]::new);
  }

  private static double[][] withOffset(RegressionData data) {
    for (double offset : data.offset()) {
      if (offset != 0) {
        double[][] values = Arrays.copyOf(data.columns(), data.columns().length + 1);
        values[values.length - 1] = data.offset();
        return values;
      }
    }
    return data.columns();
  }

  private PatternGroup[] groups(double[][] values, DistinctRows distinct, int items) {
    // A pass covers the shared rows and those of a cluster, taken to have sqrt(items) items.
    int ownRows = distinct.starts[items];
    double rowsPerPass = distinct.rows.length - ownRows + ownRows / Math.sqrt(items);
    int[][] sets = new int[columns.binary.length][];
    for (int k = 0; k < sets.length; k++) {
      int c = columns.binary[k];
      sets[k] = RowBlock.exceptions(values[c], columns.base[c], distinct.rows);
    }
    return PatternGroup.plan(columns.binary, sets, distinct.rows.length, rowsPerPass);
  }

  private RowBlock[] blocks(double[][] values, DistinctRows distinct, int group) {
    int start = distinct.starts[group];
    int end = distinct.starts[group + 1];
    RowBlock[] blocks = new RowBlock[(end - start + RowBlock.MOST_ROWS - 1) / RowBlock.MOST_ROWS];
    for (int b = 0; b < blocks.length; b++) {
      int from = start + b * RowBlock.MOST_ROWS;
      int to = Math.min(end, from + RowBlock.MOST_ROWS);
      blocks[b] = new RowBlock(values, columns, groups, distinct, from, to);
    }
    return blocks;
  }

  private static double totalWeight(RowBlock[] blocks) {
    double total = 0;
    for (RowBlock block : blocks) {
      for (double weight : block.weights) {
        total += weight;
      }
    }
    return total;
  }

  private void sumEvents(RegressionData data, double[][] values) {
    for (int row = 0; row < data.rows(); row++) {
      int item = data.item()[row];
      double count = data.weights()[row] * data.response()[row];
      if (item != RegressionData.CONTROL && count > 0) {
        events[item] += count;
        for (int c = 0; c < values.length; c++) {
          eventSums[item][c] += count * (values[c][row] - columns.base[c]);
        }
      }
    }
  }
}
