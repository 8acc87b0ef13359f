package org.centpart.model;

import java.util.Arrays;

/**
 * A log-linear model for the rate of each item's events. The offset is the log of a row's
 * person-time. The log-likelihood leaves out the terms that hold no parameter: each count times its
 * offset, less the log of its factorial.
 */
public final class Poisson extends DesignFamily {
  /** Lays out the rows. */
  public Poisson(RegressionData data) {
    super(new Design(withPersonTime(data), Link.LOG, /* everyRowShared= */ false));
  }

  /** Moves the offset into the trials, so that rows which differ only in person-time merge. */
  private static RegressionData withPersonTime(RegressionData data) {
    double[] personTime = new double[data.rows()];
    Arrays.setAll(personTime, row -> Math.exp(data.offset()[row]));
    return new RegressionData(
        data.items(),
        data.item(),
        data.columns(),
        data.commonTerms(),
        data.response(),
        personTime,
        data.weights(),
        new double[data.rows()]);
  }

  @Override
  public boolean independentItems() {
    return true;
  }

  /** The log of the crude rate, less a typical row's linear predictor. */
  @Override
  public double startingIntercept(int item, double[] slopes) {
    double personTime = design.trials(item);
    return personTime > 0
        ? Math.log((design.events(item) + 0.5) / personTime) - design.typicalPredictor(slopes)
        : 0;
  }

  @Override
  public double effectiveCases(int item) {
    return design.events(item);
  }
}
