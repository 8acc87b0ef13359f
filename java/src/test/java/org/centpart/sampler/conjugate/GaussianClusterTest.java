package org.centpart.sampler.conjugate;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.centpart.model.GaussianSpec;
import org.junit.jupiter.api.Test;

class GaussianClusterTest {
  @Property(seed = "1", tries = 200)
  void thePredictiveIsARatioOfEvidences(
      @ForAll @IntRange(max = (1 << ITEMS) - 1) int members,
      @ForAll @IntRange(max = ITEMS - 1) int item,
      @ForAll boolean clusterIntercept) {
    GaussianModel model = new GaussianModel(GaussianExample.spec(clusterIntercept));
    GaussianCluster cluster = new GaussianCluster(model);
    for (int other = 0; other < ITEMS; other++) {
      if ((members >> other & 1) == 1) {
        cluster.add(model.items[other]);
      }
    }
    double before = cluster.logEvidence();
    double predictive = cluster.logPredictive(model.items[item], new GaussianCluster(model));
    cluster.add(model.items[item]);
    assertEquals(cluster.logEvidence() - before, predictive, 1e-11);
    assertTrue(cluster.remove(model.items[item]));
    assertEquals(before, cluster.logEvidence(), 1e-11);
  }

  @Test
  void removingAHugeOutlierAsksForFreshSums() {
    GaussianSpec spec = GaussianExample.spec(true);
    spec.data().response()[1] = 1e12;
    GaussianModel model = new GaussianModel(spec);
    GaussianCluster cluster = new GaussianCluster(model);
    cluster.add(model.items[0]);
    cluster.add(model.items[1]);
    assertFalse(cluster.remove(model.items[1]));
  }
}
