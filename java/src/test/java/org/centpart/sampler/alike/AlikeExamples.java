package org.centpart.sampler.alike;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.centpart.model.EstimateBlock;
import org.centpart.model.EstimatesFamily;
import org.centpart.model.Family;
import org.centpart.model.NormalPrior;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;

/** Small synthetic models for the tests of the alike sampler. */
final class AlikeExamples {
  private AlikeExamples() {}

  /** Five items' estimates of two terms, which are correlated within an item. */
  static Family estimates() {
    double[][] values = {{1.3, -0.2}, {0.9, 0.3}, {-0.8, 0.1}, {0.6, -0.9}, {-1.1, 0.2}};
    List<EstimateBlock> blocks = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      double variance = 0.4 + 0.15 * i;
      double[] covariance = {variance, 0.6 * variance, 1.5 * variance};
      blocks.add(new EstimateBlock(new int[] {i, i}, new int[] {0, 1}, values[i], covariance));
    }
    return new EstimatesFamily(values.length, 2, blocks);
  }

  static AlikeModel model(Family family, int commons, double within, double spread) {
    return new AlikeModel(
        family,
        NormalPrior.isotropic(family.columns() - commons, 0.1, 0.3),
        NormalPrior.isotropic(commons, -0.2, 0.4),
        -0.5,
        0.6,
        within,
        0.6,
        spread);
  }

  /** A DP prior centered on pairs. */
  static CenteredPrior pairs(int items, double psi) {
    int[] center = new int[items];
    Arrays.setAll(center, item -> item / 2);
    return CenteredPrior.of(Base.dirichletProcess(1), center, psi);
  }
}
