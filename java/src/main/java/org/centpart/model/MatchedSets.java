package org.centpart.model;

import java.util.Arrays;

/**
 * The conditional likelihood of one item's matched sets. A set's denominator is the sum, over every
 * way to choose its cases among its people, of the product of their relative risks. With one case
 * that is the sum of the risks; with several, {@link CaseCount} finds it.
 */
final class MatchedSets extends ConditionalItem {
  /** Where each set's rows start, and last the number of rows. */
  private final int[] starts;

  private final double[] people;
  private final double[] setCases;
  private final double[] setCopies;
  private final double cases;

  /** Takes the {@code cases}, {@code people} and {@code copies} of each row. */
  MatchedSets(
      StratifiedRows rows,
      int columns,
      int[] starts,
      double[] cases,
      double[] people,
      double[] copies) {
    super(rows, columns);
    this.starts = starts;
    this.people = people;
    setCases = new double[starts.length - 1];
    setCopies = new double[setCases.length];
    double effective = 0;
    for (int s = 0; s < setCases.length; s++) {
      setCopies[s] = copies[starts[s]];
      double size = 0;
      for (int i = starts[s]; i < starts[s + 1]; i++) {
        setCases[s] += cases[i];
        size += people[i];
        rows.addRow(i, setCopies[s] * cases[i], caseSums);
      }
      effective += setCopies[s] * setCases[s] * (1 - setCases[s] / size);
    }
    this.cases = effective;
  }

  @Override
  double cases() {
    return cases;
  }

  private double totalRisk(int set, double[] risks) {
    double total = 0;
    for (int i = starts[set]; i < starts[set + 1]; i++) {
      total += people[i] * risks[i];
    }
    return total;
  }

  @Override
  double logDenominator(double[] risks) {
    CaseCount several = new CaseCount(risks, people);
    LogSum single = new LogSum();
    double sum = 0;
    for (int s = 0; s < setCases.length; s++) {
      if (setCases[s] == 1) {
        single.add(setCopies[s], totalRisk(s, risks));
      } else {
        several.load(starts[s], starts[s + 1], setCases[s]);
        sum += setCopies[s] * several.logDenominator();
      }
    }
    return sum + single.value();
  }

  @Override
  void addExpected(double[] risks, double[] out) {
    CaseCount several = new CaseCount(risks, people);
    for (int s = 0; s < setCases.length; s++) {
      if (setCases[s] == 1) {
        double scale = setCopies[s] / totalRisk(s, risks);
        for (int i = starts[s]; i < starts[s + 1]; i++) {
          out[i] += scale * people[i] * risks[i];
        }
      } else {
        several.load(starts[s], starts[s + 1], setCases[s]);
        several.addExpected(setCopies[s], out);
      }
    }
  }

  @Override
  void addInformation(double[] risks, double[] weights, double[] packed, double[] scratch) {
    CaseCount several = new CaseCount(risks, people);
    double[] mean = new double[columns()];
    for (int s = 0; s < setCases.length; s++) {
      if (setCases[s] == 1) {
        Arrays.fill(mean, 0);
        double total = totalRisk(s, risks);
        for (int i = starts[s]; i < starts[s + 1]; i++) {
          double share = people[i] * risks[i] / total;
          weights[i] += setCopies[s] * share;
          rows.addRow(i, share, mean);
        }
        Cholesky.addOuter(packed, mean.length, -setCopies[s], mean);
      } else {
        several.load(starts[s], starts[s + 1], setCases[s]);
        several.addInformation(setCopies[s], rows, mean.length, weights, packed);
      }
    }
  }
}
