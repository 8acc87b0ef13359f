package org.centpart.model;

import java.util.Arrays;
import org.centpart.runtime.Monitor;

/**
 * One multinomial logistic regression, in which a person is a control or a case of one item. Every
 * item is in the denominator of every person's probability, so the items are not independent. They
 * are independent Poisson regressions given a latent exposure for each row (Baker 1994).
 */
public final class Multinomial extends DesignFamily {
  /** Lays out the rows. */
  public Multinomial(RegressionData data) {
    super(new Design(data, Link.LOG, /* everyRowShared= */ true));
  }

  @Override
  public boolean independentItems() {
    return false;
  }

  /** The likelihood given the {@link #crudeExposures}. */
  @Override
  public ClusterLikelihood clusterLikelihood(Monitor monitor) {
    return new DesignLikelihood(design, crudeExposures(), monitor);
  }

  @Override
  public JointLikelihood jointLikelihood(Monitor monitor) {
    return new MultinomialItems(design, monitor);
  }

  @Override
  public long workBytes() {
    return super.workBytes() + MultinomialItems.workBytes(design);
  }

  @Override
  public LatentLikelihood latentLikelihood(Monitor monitor) {
    return new DesignLikelihood(design, design.rowWeights(), monitor);
  }

  @Override
  public double[][] startingLatents() {
    return crudeExposures();
  }

  /** A sampler keeps a few numbers for each row beside each likelihood. */
  @Override
  public long clusterWorkBytes() {
    return super.workBytes() + 16L * RowBlock.MOST_ROWS * design.shared.length;
  }

  /** The controls' share of all people, kept above 0. */
  public double controlShare() {
    double cases = 0;
    for (int item = 0; item < items(); item++) {
      cases += design.events(item);
    }
    return (design.trials(0) - cases + 1) / (design.trials(0) + 1);
  }

  /** The rows, as they are laid out. */
  public Design design() {
    return design;
  }

  /**
   * The rows' expected exposures if no covariate mattered: their people times the control share.
   */
  public double[][] crudeExposures() {
    double controlShare = controlShare();
    double[][] exposures = design.sharedWeights();
    for (double[] block : exposures) {
      Arrays.setAll(block, j -> block[j] * controlShare);
    }
    return exposures;
  }
}
