package org.centpart.sampler.laplace.cluster;

import java.util.ArrayList;
import java.util.List;
import org.centpart.sampler.approximation.ClusterModel;
import org.centpart.sampler.approximation.SharedParameters;

/** Where a chain is: its clusters, and the parameters that they share. */
public final class ChainState {
  public final ClusterModel model;
  public final ClusterDensity density;
  public SharedParameters shared;

  /** Each item's cluster. */
  private final Cluster[] owners;

  public ChainState(ClusterModel model, ClusterDensity density) {
    this.model = model;
    this.density = density;
    owners = new Cluster[model.items];
  }

  public Cluster clusterOf(int item) {
    return owners[item];
  }

  /** Makes this the cluster of its items. */
  public void put(Cluster cluster) {
    for (int item : cluster.reference().items) {
      owners[item] = cluster;
    }
  }

  /** The clusters, in order of first appearance. */
  public List<Cluster> clusters() {
    List<Cluster> clusters = new ArrayList<>();
    for (int item = 0; item < owners.length; item++) {
      if (owners[item].reference().items[0] == item) {
        clusters.add(owners[item]);
      }
    }
    return clusters;
  }

  /** Each item's place in {@link #clusters}. */
  public int[] labels() {
    int[] labels = new int[owners.length];
    int count = 0;
    for (int item = 0; item < owners.length; item++) {
      int first = owners[item].reference().items[0];
      labels[item] = first == item ? count++ : labels[first];
    }
    return labels;
  }
}
