package org.centpart.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of a logistic model, laid out for fast passes. The responses enter only through each
 * item's sufficient statistics, so a block of rows holds covariates and weights alone. Immutable.
 */
public final class Design {
  /** Three tables of this many patterns about fill the first cache. */
  private static final int MOST_PATTERNS = 2048;

  /** The number of rows that a pattern must serve, on average, to pay for its table entry. */
  private static final int ROWS_PER_PATTERN = 8;

  /** An offset is stored as one more column, whose coefficient is 1. */
  final Columns columns;

  final PatternTree[] trees;

  /** The rows that enter every item's likelihood. */
  final RowBlock[] shared;

  /** The rows that enter only one item's likelihood. */
  final RowBlock[][] own;

  /** For each item, the sum of its events' deviations. */
  final double[][] eventSums;

  private final double[] events;
  private final double[] trials;
  private final int terms;
  private final boolean multinomial;

  /**
   * Lays out the data. In the multinomial model every row is shared, since each item is in the
   * denominator of every person's probability.
   */
  public Design(RegressionData data, boolean multinomial) {
    this.multinomial = multinomial;
    int items = data.items();
    terms = data.columns().length;
    double[][] values = withOffset(data);
    columns = new Columns(values);
    int[] group = new int[data.rows()];
    double[] rowWeights = new double[data.rows()];
    for (int row = 0; row < group.length; row++) {
      int item = data.item()[row];
      group[row] = multinomial || item == RegressionData.CONTROL ? items : item;
      rowWeights[row] = data.weights()[row] * data.trials()[row];
    }
    DistinctRows distinct = new DistinctRows(values, group, items + 1, rowWeights);
    trees = trees(values, distinct, items);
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

  /** Whether the model is multinomial. */
  public boolean multinomial() {
    return multinomial;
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

  private PatternTree[] trees(double[][] values, DistinctRows distinct, int items) {
    // A pass covers the shared rows and those of a cluster, taken to have sqrt(items) items.
    int ownRows = distinct.starts[items];
    double rowsPerPass = distinct.rows.length - ownRows + ownRows / Math.sqrt(items);
    int patterns = (int) Math.min(MOST_PATTERNS, Math.max(32, rowsPerPass / ROWS_PER_PATTERN));
    List<PatternTree> found = new ArrayList<>();
    for (int c : columns.binary) {
      int[] set = RowBlock.exceptions(values[c], columns.base[c], distinct.rows);
      if (found.isEmpty() || !found.get(found.size() - 1).add(c, set)) {
        PatternTree tree = new PatternTree(distinct.rows.length, patterns);
        tree.add(c, set);
        found.add(tree);
      }
    }
    return found.toArray(new PatternTree[0]);
  }

  private RowBlock[] blocks(double[][] values, DistinctRows distinct, int group) {
    int start = distinct.starts[group];
    int end = distinct.starts[group + 1];
    RowBlock[] blocks = new RowBlock[(end - start + RowBlock.MOST_ROWS - 1) / RowBlock.MOST_ROWS];
    for (int b = 0; b < blocks.length; b++) {
      int from = start + b * RowBlock.MOST_ROWS;
      int to = Math.min(end, from + RowBlock.MOST_ROWS);
      blocks[b] = new RowBlock(values, columns, trees, distinct, from, to);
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
