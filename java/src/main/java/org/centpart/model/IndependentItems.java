package org.centpart.model;

/** The joint likelihood of independent items, as the sum over clusters of one item each. */
final class IndependentItems implements JointLikelihood {
  private final int items;
  private final ClusterLikelihood likelihood;
  private final int[] item = new int[1];
  private final double[] intercept = new double[1];
  private final double[] byOneIntercept = new double[1];

  IndependentItems(int items, ClusterLikelihood likelihood) {
    this.items = items;
    this.likelihood = likelihood;
  }

  @Override
  public double value(double[] intercepts, double[][] slopes) {
    double sum = 0;
    for (int i = 0; i < items; i++) {
      select(i, intercepts);
      sum += likelihood.value(item, intercept, slopes[i]);
    }
    return sum;
  }

  @Override
  public void gradient(
      double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
    for (int i = 0; i < items; i++) {
      select(i, intercepts);
      likelihood.gradient(item, intercept, slopes[i], byOneIntercept, bySlope[i]);
      byIntercept[i] = byOneIntercept[0];
    }
  }

  @Override
  public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
    Derivatives[] all = new Derivatives[items];
    for (int i = 0; i < items; i++) {
      select(i, intercepts);
      all[i] = likelihood.curvature(item, intercept, slopes[i], true);
    }
    return all;
  }

  private void select(int i, double[] intercepts) {
    item[0] = i;
    intercept[0] = intercepts[i];
  }
}
