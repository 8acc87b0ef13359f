package org.centpart.sampler.laplace;

import java.util.ArrayList;
import java.util.List;

/** Where a chain is: its clusters, their conditions, and the surrogate behind their references. */
final class ChainState {
  final ClusterDensity density;
  Surrogate surrogate;
  Conditions conditions;

  /** Each item's cluster. */
  private final Cluster[] owners;

  ChainState(Problem problem, ClusterDensity density) {
    this.density = density;
    owners = new Cluster[problem.items];
  }

  Cluster clusterOf(int item) {
    return owners[item];
  }

  /** Makes this the cluster of its items. */
  void put(Cluster cluster) {
    for (int item : cluster.reference().items) {
      owners[item] = cluster;
    }
  }

  /** Puts a set at the given whitened variables, or at its mode if they are null. */
  void put(ItemSet set, double[] z) {
    Reference reference = surrogate.reference(set, conditions.scale());
    put(density.evaluate(reference, z == null ? new double[reference.dimension] : z, conditions));
  }

  /** The clusters, in order of first appearance. */
  List<Cluster> clusters() {
    List<Cluster> clusters = new ArrayList<>();
    for (int item = 0; item < owners.length; item++) {
      if (owners[item].reference().items[0] == item) {
        clusters.add(owners[item]);
      }
    }
    return clusters;
  }

  /** Each item's place in {@link #clusters}. */
  int[] labels() {
    int[] labels = new int[owners.length];
    int count = 0;
    for (int item = 0; item < owners.length; item++) {
      int first = owners[item].reference().items[0];
      labels[item] = first == item ? count++ : labels[first];
    }
    return labels;
  }
}
