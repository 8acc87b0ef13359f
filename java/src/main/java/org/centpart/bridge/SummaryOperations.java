package org.centpart.bridge;

import java.util.Arrays;
import java.util.Locale;
import org.centpart.model.ClusterLikelihood;
import org.centpart.model.Family;
import org.centpart.runtime.Monitor;
import org.centpart.summary.ClusterScores;
import org.centpart.summary.Convergence;
import org.centpart.summary.ConvergenceBatch;
import org.centpart.summary.Loss;
import org.centpart.summary.PartitionSearch;
import org.centpart.summary.Similarity;

/** The operations on posterior draws. Labels cross from 1, as R stores them. */
final class SummaryOperations {
  private SummaryOperations() {}

  static Values run(String name, Values in, Context context) {
    return switch (name) {
      case "convergence" -> convergence(in, context);
      case "similarity" -> similarity(in, context);
      case "partition" -> partition(in, context);
      case "scores" -> scores(in, context);
      default -> throw new IllegalArgumentException("No operation named summary." + name);
    };
  }

  private static Values convergence(Values in, Monitor monitor) {
    Convergence.Result[] results =
        ConvergenceBatch.diagnose(
            in.columns("columns"),
            in.has("rows") ? shift(in.ints("rows"), -1) : new int[0],
            in.integer("draws"),
            in.integer("chains"),
            in.doubles("scores"),
            in.integer("cores"),
            monitor);
    double[] rhat = new double[results.length];
    double[] effectiveSize = new double[results.length];
    for (int series = 0; series < results.length; series++) {
      rhat[series] = results[series].rhat();
      effectiveSize[series] = results[series].effectiveSize();
    }
    return new Values().putDoubles("rhat", rhat).putDoubles("ess_bulk", effectiveSize);
  }

  private static Values similarity(Values in, Monitor monitor) {
    return new Values()
        .putInts("counts", Similarity.pairCounts(in.ints("labels"), in.integer("items"), monitor));
  }

  private static Values partition(Values in, Monitor monitor) {
    Loss loss = Loss.valueOf(in.string("loss").toUpperCase(Locale.ROOT));
    PartitionSearch.Estimate best =
        new PartitionSearch(shift(in.ints("labels"), -1), in.doubles("weights"), loss, monitor)
            .minimise(in.integer("starts"), (long) in.number("budget"));
    return new Values()
        .putInts("labels", shift(best.labels(), 1))
        .putDoubles("loss", best.expectedLoss());
  }

  /** A column of each result for each cluster; none if the items' scores are not independent. */
  private static Values scores(Values in, Monitor monitor) {
    Family family = Families.decode(in);
    Values out = new Values();
    if (!family.independentItems()) {
      return out;
    }
    ClusterLikelihood likelihood = family.clusterLikelihood(monitor);
    int[] members = shift(in.ints("members"), -1);
    int[] sizes = in.ints("sizes");
    double[][] slopes = in.columns("slopes");
    int from = 0;
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      monitor.check();
      int[] own = Arrays.copyOfRange(members, from, from + sizes[cluster]);
      ClusterScores found = ClusterScores.of(likelihood, own, slopes[cluster], in.integer("terms"));
      out.addColumn("score", found.scores())
          .addColumn("variance", found.variances())
          .addColumn("information", found.information());
      from += sizes[cluster];
    }
    return out;
  }

  private static int[] shift(int[] labels, int by) {
    int[] shifted = new int[labels.length];
    for (int i = 0; i < labels.length; i++) {
      shifted[i] = labels[i] + by;
    }
    return shifted;
  }
}
