package org.centpart.model;

import org.centpart.runtime.Monitor;

/**
 * A family with item intercepts whose rows may be merged and reordered, so that a {@link Design}
 * can hold them.
 */
abstract class DesignFamily implements Family {
  final Design design;

  DesignFamily(Design design) {
    this.design = design;
  }

  @Override
  public int items() {
    return design.items();
  }

  @Override
  public int columns() {
    return design.terms();
  }

  @Override
  public boolean hasIntercepts() {
    return true;
  }

  /** By default, the empirical log odds of an event, less a typical row's linear predictor. */
  @Override
  public double startingIntercept(int item, double[] slopes) {
    double events = design.events(item);
    return Math.log((events + 0.5) / (design.trials(item) - events + 0.5))
        - design.typicalPredictor(slopes);
  }

  /** By default, the lesser of the numbers of events and of trials without one. */
  @Override
  public double effectiveCases(int item) {
    double events = design.events(item);
    return Math.min(events, design.trials(item) - events);
  }

  /** A pass works on one block of rows at a time, so its work space does not grow with them. */
  @Override
  public long workBytes() {
    return 1 << 18;
  }

  @Override
  public ClusterLikelihood clusterLikelihood(Monitor monitor) {
    return new DesignLikelihood(design, design.rowWeights(), monitor);
  }
}
