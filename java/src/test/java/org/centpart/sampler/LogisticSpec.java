package org.centpart.sampler;

import org.centpart.model.Binomial;
import org.centpart.model.ModelSpec;
import org.centpart.model.Multinomial;
import org.centpart.model.ParameterPriors;
import org.centpart.model.RegressionData;

/** A binomial or multinomial model that keeps its rows, from which tests work out exact answers. */
public record LogisticSpec(boolean multinomial, RegressionData data, ParameterPriors priors) {
  /** The model as a sampler takes it. */
  public ModelSpec model() {
    RegressionData rows = priors.clusterIntercept() ? data.withOnes() : data;
    return new ModelSpec(multinomial ? new Multinomial(rows) : new Binomial(rows), priors);
  }

  /** Its default sampler. */
  public Sampler laplace() {
    return LaplaceSampler.of(model());
  }
}
