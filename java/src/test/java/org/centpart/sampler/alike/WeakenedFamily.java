package org.centpart.sampler.alike;

import java.util.Arrays;
import org.centpart.model.ClusterLikelihood;
import org.centpart.model.Derivatives;
import org.centpart.model.Family;
import org.centpart.model.JointLikelihood;
import org.centpart.runtime.Monitor;

/**
 * A family's likelihood to a small power. It then holds a case or two for each item, so it is far
 * from Gaussian, and near enough to the prior for importance sampling to give the posterior.
 *
 * @param misstated the factor by which the reported curvature is wrong, to make a poor stand-in
 */
record WeakenedFamily(Family whole, double power, double misstated) implements Family {
  @Override
  public int items() {
    return whole.items();
  }

  @Override
  public int columns() {
    return whole.columns();
  }

  @Override
  public boolean hasIntercepts() {
    return whole.hasIntercepts();
  }

  @Override
  public boolean independentItems() {
    return whole.independentItems();
  }

  @Override
  public double startingIntercept(int item, double[] slopes) {
    return whole.startingIntercept(item, slopes);
  }

  @Override
  public double effectiveCases(int item) {
    return power * whole.effectiveCases(item);
  }

  @Override
  public long workBytes() {
    return whole.workBytes();
  }

  @Override
  public ClusterLikelihood clusterLikelihood(Monitor monitor) {
    throw new UnsupportedOperationException("The alike sampler needs the joint likelihood alone");
  }

  @Override
  public JointLikelihood jointLikelihood(Monitor monitor) {
    JointLikelihood joint = whole.jointLikelihood(monitor);
    return new JointLikelihood() {
      @Override
      public double value(double[] intercepts, double[][] slopes) {
        return power * joint.value(intercepts, slopes);
      }

      @Override
      public void gradient(
          double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
        joint.gradient(intercepts, slopes, byIntercept, bySlope);
        scale(power, byIntercept);
        scale(power, bySlope);
      }

      @Override
      public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
        Derivatives[] all = joint.curvature(intercepts, slopes);
        for (Derivatives at : all) {
          scale(power * misstated, at.information, at.interceptSkew, at.scatter);
        }
        return all;
      }

      @Override
      public boolean hasControls() {
        return joint.hasControls();
      }
    };
  }

  private static void scale(double factor, double[]... arrays) {
    for (double[] array : arrays) {
      Arrays.setAll(array, j -> factor * array[j]);
    }
  }
}
