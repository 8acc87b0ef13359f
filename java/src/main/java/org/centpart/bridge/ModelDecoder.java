package org.centpart.bridge;

import java.util.Arrays;
import org.centpart.model.GaussianSpec;
import org.centpart.model.ModelSpec;
import org.centpart.model.NormalPrior;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;
import org.centpart.runtime.InputException;
import org.centpart.sampler.ConjugateSampler;
import org.centpart.sampler.LaplaceSampler;
import org.centpart.sampler.PolyaGammaSampler;
import org.centpart.sampler.Sampler;

/** Reads the model that R's {@code model_arguments()} describes, and picks its sampler. */
final class ModelDecoder {
  private ModelDecoder() {}

  static Sampler sampler(Values in) {
    if (AlikeDecoder.applies(in)) {
      return AlikeDecoder.sampler(in);
    }
    String family = in.string("family");
    boolean gibbs = in.string("sampler").equals("gibbs");
    if (family.equals("gaussian")) {
      return ConjugateSampler.of(
          new GaussianSpec(
              plainRows(in), priors(in), in.number("variance_shape"), in.number("variance_rate")),
          gibbs);
    }
    if (!gibbs) {
      return LaplaceSampler.of(new ModelSpec(Families.decode(in), priors(in)));
    }
    if (!family.equals("binomial")) {
      throw new InputException(
          "The Polya-Gamma sampler of `sampler = \"gibbs\"` needs `family = \"binomial\"`.");
    }
    return PolyaGammaSampler.of(plainRows(in), priors(in), in.integer("auxiliary"));
  }

  /** The priors of the intercepts and the coefficients. */
  static ParameterPriors priors(Values in) {
    return new ParameterPriors(
        in.flag("cluster_intercept"),
        in.number("intercept_mean"),
        in.number("intercept_variance"),
        normal(in.doubles("coef_mean"), in.doubles("coef_precision")),
        in.number("hierarchical_scale"),
        normal(in.doubles("common_mean"), in.doubles("common_precision")));
  }

  /** The rows of a family that has one response in each, with the columns of {@link ModelSpec}. */
  static RegressionData rows(Values in) {
    return in.flag("cluster_intercept") ? plainRows(in).withOnes() : plainRows(in);
  }

  private static RegressionData plainRows(Values in) {
    return new RegressionData(
        in.integer("items"),
        in.ints("item"),
        columns(in),
        in.integer("common_terms"),
        in.doubles("response"),
        in.doubles("trials"),
        in.doubles("weights"),
        in.doubles("offset"));
  }

  /** The standardized covariates, one array a column. */
  static double[][] columns(Values in) {
    return standardize(in.columns("columns"), in.doubles("x_center"), in.doubles("x_scale"));
  }

  /**
   * Works in place, since the columns can fill much of the heap. The centers and scales become 0
   * and 1, so that the values still describe the same model.
   */
  private static double[][] standardize(double[][] columns, double[] centers, double[] scales) {
    for (int j = 0; j < columns.length; j++) {
      double center = centers[j];
      double scale = scales[j];
      if (center != 0 || scale != 1) {
        double[] column = columns[j];
        for (int i = 0; i < column.length; i++) {
          column[i] = (column[i] - center) / scale;
        }
        centers[j] = 0;
        scales[j] = 1;
      }
    }
    return columns;
  }

  private static NormalPrior normal(double[] mean, double[] precision) {
    int size = mean.length;
    double[][] rows = new double[size][];
    for (int j = 0; j < size; j++) {
      rows[j] = Arrays.copyOfRange(precision, j * size, (j + 1) * size);
    }
    return new NormalPrior(mean, rows);
  }
}
