package org.centpart.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Counting;
import org.centpart.partition.Metric;
import org.centpart.partition.Partitions;
import org.centpart.runtime.Rng;

/** A base and a distance of any kind: with unknown items, weights or several centers. */
record RandomPrior(Base base, CenterDistance distance) {
  static RandomPrior of(int items, Rng rng) {
    List<Metric> metrics = List.of(Metric.values());
    Metric metric = metrics.get(rng.nextInt(metrics.size()));
    int[][] centers = new int[rng.nextInt(3) == 0 ? 2 : 1][items];
    for (int[] center : centers) {
      Arrays.setAll(center, item -> item > 0 && rng.nextInt(6) == 0 ? -1 : rng.nextInt(3));
    }
    double[] weights = new double[items];
    boolean weighted = metric.isAdditive() && rng.nextInt(2) == 0;
    Arrays.setAll(weights, item -> weighted ? 1 + rng.nextInt(2) : 1);
    Base[] bases = {
      Base.uniform(), Base.dirichletProcess(2), Base.pitmanYor(-0.1, 0.4), Base.dirichlet(3, 1.5)
    };
    return new RandomPrior(bases[rng.nextInt(4)], CenterDistance.of(metric, centers, weights));
  }

  CenteredPrior at(double psi) {
    return CenteredPrior.of(base, distance, psi);
  }

  List<int[]> partitions() {
    List<int[]> all = new ArrayList<>();
    Partitions.forEach(distance.items(), all::add);
    return all;
  }

  double logTotal(double psi) {
    return partitions().stream()
        .mapToDouble(at(psi)::logDensity)
        .reduce(Double.NEGATIVE_INFINITY, Counting::logSum);
  }
}
