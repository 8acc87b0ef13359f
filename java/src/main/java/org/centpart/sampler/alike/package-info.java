/**
 * The sampler of the model in which items vary about their cluster's mean. docs/alike-sampler.md
 * describes it. It may use the families, the prior on partitions and the moves that all samplers
 * share, and no other sampler.
 */
package org.centpart.sampler.alike;
