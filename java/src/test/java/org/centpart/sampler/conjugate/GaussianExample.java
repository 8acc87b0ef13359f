package org.centpart.sampler.conjugate;

import static org.centpart.sampler.gibbs.ChainChecks.ITEMS;

import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Gamma;
import org.centpart.model.GaussianSpec;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.sampler.gibbs.ChainChecks;

/** Five small linear regressions, and their posterior by the textbook formulas. */
public final class GaussianExample {
  private GaussianExample() {}

  /** Items of one to four rows, with weights, offsets and a correlated prior that is off 0. */
  public static GaussianSpec spec(boolean clusterIntercept) {
    RegressionData data =
        new RegressionData(
            ITEMS,
            new int[] {0, 1, 2, 3, 4, 0, 2, 4, 0, 2, 0, 3},
            new double[][] {
              {-1, 1, -1, 2, 0, 1, 2, 1.5, 0.5, 0, 2, 9}, {0, 1, 1, 0, 1, 1, 0, 0, 0, 1, 1, 1}
            },
            0,
            new double[] {-0.8, 1.9, 1.7, -0.4, 0.3, 1.6, -0.9, 2.4, 0.9, 0.2, 2.2, 50},
            new double[] {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
            new double[] {1, 2, 1, 1, 0.6, 1, 1.5, 1, 1, 1, 1, 0},
            new double[] {0, 0.5, 0, -0.3, 0, 0, 0.2, 0, 0, 0, -0.1, 0});
    return spec(data, clusterIntercept);
  }

  /** The example's priors on other rows with two covariates. */
  public static GaussianSpec spec(RegressionData data, boolean clusterIntercept) {
    NormalPrior slopes =
        new NormalPrior(new double[] {0.2, -0.1}, new double[][] {{0.8, 0.3}, {0.3, 1.5}});
    NormalPrior none = NormalPrior.isotropic(0, 0, 1);
    return new GaussianSpec(
        data, new ParameterPriors(clusterIntercept, 0.4, 3, slopes, 0, none), 5, 3);
  }

  /** One regression on the covariates and an indicator for each intercept. */
  public static ChainChecks.Exact posterior(GaussianSpec spec, int members) {
    RegressionData data = spec.data();
    int size = 2 + ITEMS;
    RealMatrix priorPrecision =
        MatrixUtils.createRealIdentityMatrix(size)
            .scalarMultiply(1 / spec.priors().interceptVariance());
    priorPrecision.setSubMatrix(spec.priors().coefficients().precision(), 0, 0);
    RealVector priorMean = MatrixUtils.createRealVector(new double[size]);
    priorMean.set(spec.priors().interceptMean());
    priorMean.setSubVector(0, MatrixUtils.createRealVector(spec.priors().coefficients().mean()));
    RealMatrix precision = priorPrecision;
    RealVector shift = priorPrecision.operate(priorMean);
    double squares = priorMean.dotProduct(shift);
    double count = 0;
    for (int r = 0; r < data.rows(); r++) {
      if ((members >> data.item()[r] & 1) == 1) {
        RealVector x = MatrixUtils.createRealVector(new double[size]);
        x.setEntry(0, data.columns()[0][r]);
        x.setEntry(1, data.columns()[1][r]);
        x.setEntry(interceptIndex(spec, data.item()[r]), 1);
        double weight = data.weights()[r];
        double y = data.response()[r] - data.offset()[r];
        precision = precision.add(x.outerProduct(x).scalarMultiply(weight));
        shift = shift.add(x.mapMultiply(weight * y));
        squares += weight * y * y;
        count += weight;
      }
    }
    RealMatrix inverse = MatrixUtils.inverse(precision);
    RealVector mean = inverse.operate(shift);
    double shape = spec.varianceShape() + count / 2;
    double rate = spec.varianceRate() + (squares - mean.dotProduct(shift)) / 2;
    double variance = rate / (shape - 1);
    double[][] means = new double[ITEMS][];
    for (int item = 0; item < ITEMS; item++) {
      int at = interceptIndex(spec, item);
      means[item] = ChainChecks.features(mean.getEntry(0), mean.getEntry(at), variance);
      means[item][2] += variance * inverse.getEntry(0, 0);
      means[item][3] += variance * inverse.getEntry(at, at);
      means[item][4] += variance * inverse.getEntry(0, at);
    }
    double logEvidence =
        0.5 * Math.log(new LUDecomposition(priorPrecision.multiply(inverse)).getDeterminant())
            + spec.varianceShape() * Math.log(spec.varianceRate())
            - shape * Math.log(rate)
            + Gamma.logGamma(shape)
            - Gamma.logGamma(spec.varianceShape());
    return new ChainChecks.Exact(logEvidence, means);
  }

  private static int interceptIndex(GaussianSpec spec, int item) {
    return spec.priors().clusterIntercept() ? 2 : 2 + item;
  }
}
