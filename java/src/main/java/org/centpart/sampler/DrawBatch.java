package org.centpart.sampler;

import java.util.List;
import java.util.Map;

/**
 * The draws that one chain has kept since its last batch.
 *
 * @param chain the chain's index, from 0
 * @param iterations the iterations that the chain has done in all
 * @param draws the draws, in order; there may be none
 * @param snapshot the chain's state after these iterations; empty unless a snapshot was due
 * @param statistics the chain's counts of work; empty before its last batch
 */
@SuppressWarnings("ArrayRecordComponent")
public record DrawBatch(
    int chain, int iterations, List<Draw> draws, byte[] snapshot, Map<String, Double> statistics) {}
