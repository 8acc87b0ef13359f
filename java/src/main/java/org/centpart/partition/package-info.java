/**
 * Partitions of items, and the distances between them: canonical labels, counting, the lattice,
 * uniform draws, and trackers that keep the distance from a center up to date as items move.
 *
 * <p>A class belongs here if it needs neither a prior nor data. It may use {@code runtime} alone.
 */
package org.centpart.partition;
