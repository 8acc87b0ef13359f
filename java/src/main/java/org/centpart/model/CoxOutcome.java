package org.centpart.model;

import java.util.Arrays;

/**
 * The partial likelihood of one outcome, with Efron's (1977) approximation for ties. Each of d tied
 * rows gives a factor, in which a share 0, 1/d, ... of all their risks has left the risk set, and
 * which counts with their mean weight. The relative risks already hold the rows' weights.
 */
final class CoxOutcome extends ConditionalItem {
  private final RiskSets sets;

  /** The rows with an event. Those of set k start at {@code firstEvent[k]}. */
  private final int[] events;

  private final int[] firstEvent;
  private final double[] meanWeights;
  private final double cases;

  /**
   * Takes the events in the order of the rows.
   *
   * @param weights the weight of each of the {@code events}
   */
  CoxOutcome(
      StratifiedRows rows,
      int columns,
      RiskSets sets,
      int[] events,
      int[] firstEvent,
      double[] weights) {
    super(rows, columns);
    this.sets = sets;
    this.events = events;
    this.firstEvent = firstEvent;
    meanWeights = new double[sets.count()];
    for (int k = 0; k < sets.count(); k++) {
      for (int e = firstEvent[k]; e < firstEvent[k + 1]; e++) {
        meanWeights[k] += weights[e];
        rows.addRow(events[e], weights[e], caseSums);
        // The offset holds the log weight, which belongs in the denominator alone.
        caseSums[columns] -= weights[e] * Math.log(weights[e]);
      }
      meanWeights[k] /= tied(k);
    }
    cases = Arrays.stream(weights).sum();
  }

  @Override
  double cases() {
    return cases;
  }

  private int tied(int set) {
    return firstEvent[set + 1] - firstEvent[set];
  }

  /** What leaves a risk set with each of its tied events: their mean value. */
  private double step(int set, double[] values) {
    double sum = 0;
    for (int e = firstEvent[set]; e < firstEvent[set + 1]; e++) {
      sum += values[events[e]];
    }
    return sum / tied(set);
  }

  @Override
  double logDenominator(double[] risks) {
    double[] totals = new Totals(risks).totals;
    LogSum sum = new LogSum();
    for (int k = 0; k < totals.length; k++) {
      double step = tied(k) > 1 ? step(k, risks) : 0;
      for (int gone = 0; gone < tied(k); gone++) {
        sum.add(meanWeights[k], totals[k] - gone * step);
      }
    }
    return sum.value();
  }

  @Override
  void addExpected(double[] risks, double[] out) {
    new Totals(risks).addExpected(out);
  }

  @Override
  void addInformation(double[] risks, double[] weights, double[] packed, double[] scratch) {
    Totals at = new Totals(risks);
    at.addExpected(weights);
    int columns = columns();
    double[][] sums = new double[columns][];
    for (int c = 0; c < columns; c++) {
      rows.multiplyColumn(c, risks, scratch);
      sums[c] = at.sums(scratch);
    }
    double[] mean = new double[columns];
    double[] steps = new double[columns];
    for (int k = 0; k < sets.count(); k++) {
      Arrays.fill(steps, 0);
      for (int e = firstEvent[k]; e < firstEvent[k + 1]; e++) {
        rows.addRow(events[e], risks[events[e]] / tied(k), steps);
      }
      double step = step(k, risks);
      for (int gone = 0; gone < tied(k); gone++) {
        for (int c = 0; c < columns; c++) {
          mean[c] = (sums[c][k] - gone * steps[c]) / (at.totals[k] - gone * step);
        }
        Cholesky.addOuter(packed, columns, -meanWeights[k], mean);
      }
    }
  }

  /** The total risk of each set, and further sums by whichever method was accurate for it. */
  private final class Totals {
    private final double[] risks;
    private final double[] totals = new double[sets.count()];

    /** Null if running sums are accurate. */
    private final RiskSets.Tree tree;

    Totals(double[] risks) {
      this.risks = risks;
      tree = sets.runningSums(risks, totals) ? null : sets.tree();
      if (tree != null) {
        tree.sums(risks, totals);
      }
    }

    double[] sums(double[] values) {
      double[] sums = new double[totals.length];
      if (tree == null) {
        sets.runningSums(values, sums);
      } else {
        tree.sums(values, sums);
      }
      return sums;
    }

    void addExpected(double[] out) {
      double[] hazards = new double[totals.length];
      for (int k = 0; k < totals.length; k++) {
        double step = step(k, risks);
        double missed = 0;
        for (int gone = 0; gone < tied(k); gone++) {
          double hazard = meanWeights[k] / (totals[k] - gone * step);
          hazards[k] += hazard;
          missed += hazard * gone / tied(k);
        }
        for (int e = firstEvent[k]; e < firstEvent[k + 1]; e++) {
          out[events[e]] -= missed * risks[events[e]];
        }
      }
      if (tree == null) {
        sets.addRunningHazards(hazards, risks, out);
      } else {
        tree.addHazards(hazards, risks, out);
      }
    }
  }
}
