package org.centpart.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.centpart.partition.Partitions;
import org.centpart.prior.Base;
import org.centpart.prior.Calibration;
import org.centpart.prior.CenteredPrior;
import org.centpart.prior.DistanceLaw;
import org.centpart.prior.Effort;
import org.centpart.prior.LocalSearch;
import org.centpart.prior.PriorSampler;

/** Operations on a prior on partitions: its probabilities, its draws and its calibration. */
final class PriorOperations {
  private PriorOperations() {}

  static Values run(String name, Values in, Context context) {
    return switch (name) {
      case "base" -> base(in, context);
      case "tilt" -> tilt(in, context);
      case "normalize" -> normalize(in, context);
      case "reach" -> reach(in, context);
      case "law" -> law(in, context);
      case "sample" -> sample(in, context);
      case "calibrate" -> calibrate(in, context);
      case "search" -> search(in, context);
      case "reweigh" -> reweigh(in, context);
      default -> throw new IllegalArgumentException("No operation named prior." + name);
    };
  }

  private static Values base(Values in, Context context) {
    Base base = PriorDecoder.base(in);
    int items = in.integer("prior_items");
    double logTotal = base.logTotal(items);
    int[][] partitions = PriorDecoder.rows(in.ints("labels"), items);
    double[] logs = new double[partitions.length];
    for (int row = 0; row < logs.length; row++) {
      context.check();
      logs[row] = base.logWeight(Partitions.sizes(partitions[row])) - logTotal;
    }
    return new Values().putDoubles("log_probability", logs);
  }

  private static Values tilt(Values in, Context context) {
    CenteredPrior prior = PriorDecoder.decode(in, context);
    return new Values().putDoubles("log_tilt", prior.logTilts(in.doubles("distance"), context));
  }

  /** The result is empty if the center is too large for an exact method. */
  private static Values normalize(Values in, Context context) {
    Values out = new Values();
    CenteredPrior.logNormalizers(
            PriorDecoder.base(in), PriorDecoder.distance(in), in.doubles("psi"), context)
        .ifPresent(logs -> out.putDoubles("log_normalizer", logs));
    return out;
  }

  private static Values reach(Values in, Context context) {
    boolean exact =
        CenteredPrior.allowsExactGammaPsi(
            PriorDecoder.base(in), PriorDecoder.distance(in), context);
    return new Values().putInts("exact_gamma", exact ? 1 : 0);
  }

  private static Values law(Values in, Context context) {
    return encode(
        Calibration.temperedLaw(
            PriorDecoder.base(in), PriorDecoder.distance(in), effort(in), context));
  }

  private static Values sample(Values in, Context context) {
    CenteredPrior prior = PriorDecoder.decode(in, context);
    PriorSampler sampler =
        new PriorSampler(prior, in.integer("seed"), in.integer("cores"), context);
    PartitionOperations.Batches batches = new PartitionOperations.Batches(prior.items(), context);
    int batch = PriorSampler.batchSize(prior.items());
    for (int left = in.integer("count"); left > 0; left -= batch) {
      for (int[] labels : sampler.draw(Math.min(left, batch))) {
        batches.accept(labels);
      }
    }
    batches.flush();
    return new Values().putInts("exact", sampler.isExact() ? 1 : 0);
  }

  private static Effort effort(Values in) {
    return new Effort(in.integer("draws"), in.integer("seed"), in.integer("cores"));
  }

  private static Values calibrate(Values in, Context context) {
    Calibration calibration =
        Calibration.of(
            PriorDecoder.base(in),
            PriorDecoder.distance(in),
            in.number("delta"),
            in.number("prob"),
            Calibration.Method.valueOf(in.string("method").toUpperCase(Locale.ROOT)),
            effort(in),
            context);
    return solve(calibration.law(), in, context)
        .putString("method", calibration.exact() ? "exact" : "mcmc");
  }

  private static Values solve(DistanceLaw law, Values in, Context context) {
    return encode(law)
        .putDoubles("psi", law.leastPsi(in.number("delta"), in.number("prob"), context));
  }

  private static Values encode(DistanceLaw law) {
    return new Values()
        .putDoubles("distance", law.distances())
        .putDoubles("log_mass", law.logMasses())
        .putInts("replicate", law.replicates());
  }

  /** Each count's sizes follow those of the one before; {@code clusters} says how many it has. */
  private static Values search(Values in, Context context) {
    LocalSearch search =
        new LocalSearch(PriorDecoder.distance(in), in.integer("steps"), effort(in), context);
    List<LocalSearch.Count> counts = search.counts();
    return new Values()
        .putInts("steps", search.steps())
        .putDoubles("bound", search.bound())
        .putDoubles("distance", counts.stream().mapToDouble(c -> c.distance()).toArray())
        .putDoubles("log_count", counts.stream().mapToDouble(c -> c.logCount()).toArray())
        .putInts("draws", counts.stream().mapToInt(c -> c.draws()).toArray())
        .putInts("replicate", counts.stream().mapToInt(c -> c.replicate()).toArray())
        .putInts("clusters", counts.stream().mapToInt(c -> c.sizes().size()).toArray())
        .putInts(
            "sizes", counts.stream().flatMap(c -> c.sizes().stream()).mapToInt(s -> s).toArray());
  }

  private static Values reweigh(Values in, Context context) {
    double[] distances = in.doubles("distance");
    double[] logCounts = in.doubles("log_count");
    int[] replicates = in.ints("replicate");
    int[] clusters = in.ints("clusters");
    List<LocalSearch.Count> counts = new ArrayList<>();
    int at = 0;
    for (int k = 0; k < distances.length; k++) {
      List<Integer> sizes = Arrays.stream(in.ints("sizes"), at, at + clusters[k]).boxed().toList();
      counts.add(new LocalSearch.Count(distances[k], sizes, logCounts[k], 0, replicates[k]));
      at += clusters[k];
    }
    return solve(LocalSearch.law(counts, PriorDecoder.base(in)), in, context);
  }
}
