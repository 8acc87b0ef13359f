/**
 * The likelihoods. A {@link org.centpart.model.Family} owns its rows and gives their log-likelihood
 * and its derivatives. Beside the families are the layouts and kernels that make a pass over the
 * rows fast, and the priors of the regression parameters.
 *
 * <p>It knows nothing of partitions or of sampling, and may use only {@code runtime}.
 */
package org.centpart.model;
