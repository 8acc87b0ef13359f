package org.centpart.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.centpart.runtime.Monitor;
import org.centpart.runtime.TaskPool;

/**
 * The likelihood of a {@link ConditionalFamily} when every item has slopes of its own. Items that
 * share their rows are taken in batches, so that a block of rows is read from memory once for a
 * batch. No item's result depends on its batch, so none depends on the number of threads.
 */
final class ConditionalItems implements JointLikelihood {
  /** With several threads, batches are made small enough to give each about so many. */
  private static final int BATCHES_A_THREAD = 4;

  private final ConditionalItem[] items;
  private final Monitor monitor;
  private final TaskPool pool;
  private final ConditionalPass[] passes;

  /** Where each batch starts, and last the number of items. */
  private final int[] starts;

  ConditionalItems(ConditionalItem[] items, Monitor monitor) {
    this.items = items;
    this.monitor = monitor;
    pool = monitor.pool();
    passes = new ConditionalPass[pool.threads()];
    int wanted = pool.threads() == 1 ? 1 : BATCHES_A_THREAD * pool.threads();
    int size = Math.max(1, Math.min(ConditionalPass.mostAtOnce(items), items.length / wanted));
    starts =
        IntStream.rangeClosed(0, items.length)
            .filter(i -> i % size == 0 || i == items.length)
            .toArray();
  }

  @Override
  public double value(double[] intercepts, double[][] slopes) {
    double[] values = new double[items.length];
    pool.run(
        starts.length - 1,
        (thread, b) -> pass(thread).values(starts[b], starts[b + 1], slopes, values));
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  @Override
  public void gradient(
      double[] intercepts, double[][] slopes, double[] byIntercept, double[][] bySlope) {
    Arrays.fill(byIntercept, 0);
    pool.run(
        starts.length - 1,
        (thread, b) -> pass(thread).gradients(starts[b], starts[b + 1], slopes, bySlope));
  }

  @Override
  public Derivatives[] curvature(double[] intercepts, double[][] slopes) {
    Derivatives[] all = new Derivatives[items.length];
    pool.run(
        items.length,
        (thread, i) -> all[i] = pass(thread).curvature(new int[] {i}, intercepts, slopes[i], true));
    return all;
  }

  private ConditionalPass pass(int thread) {
    if (passes[thread] == null) {
      passes[thread] = new ConditionalPass(items, monitor);
    }
    return passes[thread];
  }
}
