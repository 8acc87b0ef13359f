package org.centpart.sampler.laplace.coupling;

import org.centpart.model.Design;
import org.centpart.runtime.Rng;
import org.centpart.sampler.laplace.cluster.Reference;

/**
 * The latent exposures under which the multinomial model's items are independent (Baker 1994). For
 * a row of m people the exposure is gamma, with shape m and the row's total odds as its rate.
 */
final class Exposures {
  /** The number of people in each row. */
  final double[][] people;

  /** The latest draw. */
  final double[][] values;

  private final double allPeople;

  Exposures(Design design) {
    people = design.sharedWeights();
    values = design.sharedWeights();
    allPeople = design.trials(0);
  }

  /** Draws the exposures, given each row's odds summed over the controls and all the items. */
  void draw(double[][] totals, Rng rng) {
    for (int b = 0; b < values.length; b++) {
      for (int j = 0; j < values[b].length; j++) {
        double count = people[b][j];
        values[b][j] = (count == 1 ? rng.exponential() : rng.gamma(count)) / totals[b][j];
      }
    }
  }

  /** Moves running means a share of the way to the exposures' expected values. */
  void average(double[][] means, double[][] totals, double share) {
    for (int b = 0; b < means.length; b++) {
      for (int j = 0; j < means[b].length; j++) {
        means[b][j] += share * (people[b][j] / totals[b][j] - means[b][j]);
      }
    }
  }

  /** The sum over the people of the log of their row's total odds. */
  double weightedLogs(double[][] totals) {
    double sum = 0;
    for (int b = 0; b < totals.length; b++) {
      for (int j = 0; j < totals[b].length; j++) {
        sum += people[b][j] * Math.log(totals[b][j]);
      }
    }
    return sum;
  }

  /** Drawn exposures move each slope's mode, by a variance near the cluster's share of the rows. */
  int birthStages(Reference reference) {
    double share = reference.expansion.information / (1 + allPeople);
    return (int) (3 * share * reference.fit.freedom);
  }
}
