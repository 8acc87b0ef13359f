package org.centpart.model;

/**
 * A logistic regression for each item. A shared control enters every item's likelihood, as it does
 * in Paganin, Herring, Olshan and Dunson (2021), so the items count as independent.
 */
public final class Binomial extends DesignFamily {
  /** Lays out the rows. */
  public Binomial(RegressionData data) {
    super(new Design(data, Link.LOGIT, /* everyRowShared= */ false));
  }

  @Override
  public boolean independentItems() {
    return true;
  }
}
