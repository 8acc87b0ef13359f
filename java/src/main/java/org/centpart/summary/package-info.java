/** Summaries of posterior draws: convergence, similarity and point estimates of the partition. */
package org.centpart.summary;
