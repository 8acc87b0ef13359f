package org.centpart.bridge;

import org.centpart.model.ParameterPriors;
import org.centpart.sampler.AlikeSampler;
import org.centpart.sampler.Sampler;
import org.centpart.sampler.alike.AlikeModel;

/** Reads a model whose coefficients have the prior of R's {@code cp_alike()}. */
final class AlikeDecoder {
  private static final String SCALES = "alike_scales";

  private AlikeDecoder() {}

  static boolean applies(Values in) {
    return in.has(SCALES);
  }

  static Sampler sampler(Values in) {
    ParameterPriors priors = ModelDecoder.priors(in);
    if (priors.clusterIntercept() || in.string("sampler").equals("gibbs")) {
      throw new IllegalArgumentException("The alike model has item intercepts and one sampler");
    }
    double[] scales = in.doubles(SCALES);
    return AlikeSampler.of(
        new AlikeModel(
            Families.decode(in),
            priors.coefficients(),
            priors.common(),
            priors.interceptMean(),
            priors.interceptVariance(),
            scales[0],
            scales[1],
            scales[2]));
  }
}
