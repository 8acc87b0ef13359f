package org.centpart.model;

/** A cluster's likelihood as a function of latent variables that make the items independent. */
public interface LatentLikelihood {
  /** The likelihood given these values, which holds until the next call. They are not copied. */
  ClusterLikelihood given(double[][] latents);
}
