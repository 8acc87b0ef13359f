package org.centpart.model;

/** How a row's mean depends on its linear predictor. */
enum Link {
  /** The mean is a probability, and the linear predictor is its log odds. */
  LOGIT,

  /** The mean is a rate, and the linear predictor is its log. */
  LOG
}
