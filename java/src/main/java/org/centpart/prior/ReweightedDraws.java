package org.centpart.prior;

import java.util.ArrayList;
import java.util.List;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.DistanceTracker;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/** The distribution of the distance from a solver's independent draws and exact totals. */
final class ReweightedDraws {
  private static final int REPLICATES = 20;

  private final Solver solver;
  private final CenterDistance distance;
  private final Rng rng;
  private final Monitor monitor;
  private final List<Double> psis = new ArrayList<>();
  private final List<Double> logRates = new ArrayList<>();
  private final List<double[]> samples = new ArrayList<>();

  ReweightedDraws(Solver solver, CenterDistance distance, Rng rng, Monitor monitor) {
    this.solver = solver;
    this.distance = distance;
    this.rng = rng;
    this.monitor = monitor;
  }

  /** Adds about so many draws at a psi, and returns their distances. */
  double[] add(double psi, int draws) {
    double[] sample = new double[(draws + REPLICATES - 1) / REPLICATES * REPLICATES];
    DistanceTracker tracker = distance.tracker();
    int filled = 0;
    while (filled < sample.length) {
      int batch = Math.min(sample.length - filled, PriorSampler.batchSize(distance.items()));
      for (int[] labels : solver.draw(psi, batch, rng)) {
        monitor.check();
        sample[filled++] = tracker.measure(labels);
      }
    }
    psis.add(psi);
    logRates.add(Math.log(sample.length) - solver.logTotal(psi));
    samples.add(sample);
    return sample;
  }

  /** The law from all draws so far. */
  DistanceLaw law() {
    double[] rungs = psis.stream().mapToDouble(Double::doubleValue).toArray();
    double[] rates = logRates.stream().mapToDouble(Double::doubleValue).toArray();
    DistanceLaw.Builder builder = new DistanceLaw.Builder();
    for (double[] sample : samples) {
      for (int s = 0; s < sample.length; s++) {
        monitor.check();
        builder.add(sample[s], Ladder.logMass(sample[s], rungs, rates), 1 + s % REPLICATES);
      }
    }
    return builder.build();
  }
}
