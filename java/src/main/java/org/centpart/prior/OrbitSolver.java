package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.partition.Center;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.Rng;

/**
 * Solves a prior whose partitions of the leading items fall into few orbits: sets whose members
 * differ only by shuffling items that the distance cannot tell apart. The base allocates the rest.
 */
final class OrbitSolver implements Solver {
  private final Base base;
  private final CenterDistance distance;
  private final Monitor monitor;
  private final int[] order;
  private final int[][] classes;
  private final SequentialAllocation rest;
  private final List<Orbit> orbits = new ArrayList<>();
  private DistanceLaw law;

  private OrbitSolver(Base base, CenterDistance distance, int leading, Monitor monitor) {
    this.base = base;
    this.distance = distance;
    this.monitor = monitor;
    order = Solvers.knownFirst(distance.center(0), distance.items());
    classes = Partitions.blocks(distance.classes());
    rest = SequentialAllocation.free(base, leading, distance.items(), monitor);
  }

  /** One orbit for each configuration of the known items. */
  static OrbitSolver ofSizes(Base base, CenterDistance distance, Monitor monitor) {
    int known = distance.center(0).known();
    OrbitSolver solver = new OrbitSolver(base, distance, known, monitor);
    Counting.forEachConfiguration(
        known, sizes -> solver.add(inRuns(sizes, known), Counting.logCount(sizes)));
    return solver;
  }

  /** Only the center's own orbit: all that an infinite psi leaves. */
  static OrbitSolver ofCenter(Base base, CenterDistance distance, Monitor monitor) {
    Center center = distance.center(0);
    OrbitSolver solver = new OrbitSolver(base, distance, center.known(), monitor);
    int[] groups = Arrays.stream(center.labels()).filter(group -> group >= 0).toArray();
    boolean alone = distance.metric().isAdditive();
    solver.add(groups, alone ? 0 : Counting.logCount(Partitions.configuration(groups)));
    return solver;
  }

  /** Every partition on its own. */
  static OrbitSolver ofAll(Base base, CenterDistance distance, Monitor monitor) {
    OrbitSolver solver = new OrbitSolver(base, distance, distance.items(), monitor);
    Partitions.forEach(distance.items(), labels -> solver.add(labels, 0));
    return solver;
  }

  private static int[] inRuns(int[] sizes, int items) {
    int[] labels = new int[items];
    int at = 0;
    for (int k = 0; k < sizes.length; k++) {
      Arrays.fill(labels, at, at + sizes[k], k);
      at += sizes[k];
    }
    return labels;
  }

  private void add(int[] leading, double logMembers) {
    monitor.check();
    int[] sizes = Partitions.sizes(leading);
    double logWeight = logMembers + base.logWeight(sizes) + rest.logWeight(sizes.length);
    if (logWeight > Double.NEGATIVE_INFINITY) {
      orbits.add(new Orbit(leading, distance.to(place(leading)), logWeight));
    }
  }

  private int[] place(int[] leading) {
    int[] labels = new int[order.length];
    for (int k = 0; k < leading.length; k++) {
      labels[order[k]] = leading[k];
    }
    return labels;
  }

  @Override
  public double logTotal(double psi) {
    return law().logTotal(psi);
  }

  @Override
  public int[][] draw(double psi, int count, Rng rng) {
    double[] logWeights = new double[orbits.size()];
    for (int k = 0; k < logWeights.length; k++) {
      Orbit orbit = orbits.get(k);
      logWeights[k] = orbit.logWeight - CenteredPrior.penalty(psi, orbit.distance - law().least());
    }
    double[] sums = Solvers.cumulate(logWeights);
    int[][] draws = new int[count][];
    for (int s = 0; s < count; s++) {
      monitor.check();
      int[] labels = place(orbits.get(Solvers.pick(sums, sums.length, rng)).leading);
      rest.complete(labels, order, rng);
      Solvers.shuffleWithin(labels, classes, rng);
      draws[s] = Partitions.canonical(labels);
    }
    return draws;
  }

  @Override
  public DistanceLaw law() {
    if (law == null) {
      DistanceLaw.Builder builder = new DistanceLaw.Builder();
      for (Orbit orbit : orbits) {
        builder.add(orbit.distance, orbit.logWeight, DistanceLaw.EXACT);
      }
      law = builder.build();
    }
    return law;
  }

  private static final class Orbit {
    private final int[] leading;
    private final double distance;
    private final double logWeight;

    Orbit(int[] leading, double distance, double logWeight) {
      this.leading = leading;
      this.distance = distance;
      this.logWeight = logWeight;
    }
  }
}
