package org.centpart.model;

import org.centpart.runtime.Monitor;

/** A family whose likelihood conditions the baseline risk away, so that it has no intercepts. */
public abstract class ConditionalFamily implements Family {
  private final ConditionalItem[] items;

  ConditionalFamily(ConditionalItem[] items) {
    this.items = items;
  }

  @Override
  public final int items() {
    return items.length;
  }

  @Override
  public final int columns() {
    return items[0].columns();
  }

  @Override
  public final boolean hasIntercepts() {
    return false;
  }

  @Override
  public final boolean independentItems() {
    return true;
  }

  @Override
  public final double startingIntercept(int item, double[] slopes) {
    return 0;
  }

  @Override
  public final double effectiveCases(int item) {
    return items[item].cases();
  }

  @Override
  public final long workBytes() {
    return ConditionalPass.workBytes(items);
  }

  @Override
  public final ClusterLikelihood clusterLikelihood(Monitor monitor) {
    return new ConditionalPass(items, monitor);
  }

  @Override
  public final JointLikelihood jointLikelihood(Monitor monitor) {
    return new ConditionalItems(items, monitor);
  }
}
