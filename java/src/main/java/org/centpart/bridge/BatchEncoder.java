package org.centpart.bridge;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.centpart.sampler.Draw;
import org.centpart.sampler.DrawBatch;

/**
 * Sends batches of draws to the host as flat arrays, draw after draw. Chains and labels count from
 * 1, and what a model has no use for is left out.
 */
final class BatchEncoder implements Consumer<DrawBatch> {
  private final Context context;

  BatchEncoder(Context context) {
    this.context = context;
  }

  @Override
  public void accept(DrawBatch batch) {
    Values out = new Values().putInts("position", batch.chain() + 1, batch.iterations());
    if (!batch.draws().isEmpty()) {
      putDraws(out, batch.draws());
    }
    if (batch.snapshot().length > 0) {
      // Bytes packed in integers could read as a missing value in R.
      out.putString("snapshot", Base64.getEncoder().encodeToString(batch.snapshot()));
    }
    for (Map.Entry<String, Double> statistic : batch.statistics().entrySet()) {
      out.putDoubles("statistic_" + statistic.getKey(), statistic.getValue());
    }
    context.emit(out);
  }

  private static void putDraws(Values out, List<Draw> draws) {
    int count = draws.size();
    int items = draws.get(0).labels().length;
    int[] partition = new int[count * items];
    int[] clusters = new int[count];
    double[] psi = new double[count];
    double[] distance = new double[count];
    double[] logPosterior = new double[count];
    double[][] intercepts = new double[count][];
    double[][] sigmas = new double[count][];
    double[][] common = new double[count][];
    double[][] hyperparameters = new double[count][];
    int rows = 0;
    for (int d = 0; d < count; d++) {
      Draw draw = draws.get(d);
      clusters[d] = copyLabels(draw.labels(), partition, d * items);
      psi[d] = draw.psi();
      distance[d] = draw.distance();
      logPosterior[d] = draw.logPosterior();
      intercepts[d] = draw.intercepts();
      sigmas[d] = draw.sigmas();
      common[d] = draw.common();
      hyperparameters[d] = draw.hyperparameters();
      rows += draw.coefficients().length;
    }
    double[][] coefficients = new double[rows][];
    int row = 0;
    for (Draw draw : draws) {
      for (double[] cluster : draw.coefficients()) {
        coefficients[row++] = cluster;
      }
    }
    out.putInts("partition", partition)
        .putInts("clusters", clusters)
        .putDoubles("psi", psi)
        .putDoubles("distance", distance)
        .putDoubles("lp__", logPosterior);
    putJoined(out, "beta", coefficients);
    putJoined(out, "intercept", intercepts);
    putJoined(out, "sigma", sigmas);
    putJoined(out, "common", common);
    putJoined(out, "hyperparameters", hyperparameters);
  }

  /** Returns the number of clusters. */
  private static int copyLabels(int[] labels, int[] target, int from) {
    int largest = 0;
    for (int i = 0; i < labels.length; i++) {
      target[from + i] = labels[i] + 1;
      largest = Math.max(largest, labels[i]);
    }
    return largest + 1;
  }

  private static void putJoined(Values out, String name, double[][] pieces) {
    int length = 0;
    for (double[] piece : pieces) {
      length += piece.length;
    }
    if (length == 0) {
      return;
    }
    double[] joined = new double[length];
    int filled = 0;
    for (double[] piece : pieces) {
      System.arraycopy(piece, 0, joined, filled, piece.length);
      filled += piece.length;
    }
    out.putDoubles(name, joined);
  }
}
