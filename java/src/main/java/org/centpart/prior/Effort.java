package org.centpart.prior;

/**
 * How a Monte Carlo method runs. Its result does not depend on the threads.
 *
 * @param draws the number of draws, or 0 for the method's default
 * @param seed the seed of all its streams
 * @param threads the most threads to use
 */
public record Effort(int draws, long seed, int threads) {
  Effort orDraws(int otherwise) {
    return draws > 0 ? this : new Effort(otherwise, seed, threads);
  }
}
