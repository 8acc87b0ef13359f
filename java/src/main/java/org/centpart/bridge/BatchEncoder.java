package org.centpart.bridge;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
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
    int rows = 0;
    for (int d = 0; d < count; d++) {
      Draw draw = draws.get(d);
      clusters[d] = copyLabels(draw.labels(), partition, d * items);
      psi[d] = draw.psi();
      distance[d] = draw.distance();
      logPosterior[d] = draw.logPosterior();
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
    putJoined(out, "intercept", draws, Draw::intercepts);
    putJoined(out, "sigma", draws, Draw::sigmas);
    putJoined(out, "common", draws, Draw::common);
    putJoined(out, "hyperparameters", draws, Draw::hyperparameters);
    putJoined(out, "item_beta", draws, draw -> draw.alike().itemCoefficients());
    putJoined(out, "coef_mean", draws, draw -> draw.alike().mean());
    putJoined(out, "within", draws, draw -> draw.alike().within());
    putJoined(out, "between", draws, draw -> draw.alike().between());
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

  private static void putJoined(
      Values out, String name, List<Draw> draws, Function<Draw, double[]> part) {
    double[][] pieces = new double[draws.size()][];
    for (int d = 0; d < pieces.length; d++) {
      pieces[d] = part.apply(draws.get(d));
    }
    putJoined(out, name, pieces);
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
