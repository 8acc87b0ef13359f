package org.centpart.bridge;

import java.util.Arrays;
import java.util.Locale;
import org.centpart.partition.CenterDistance;
import org.centpart.partition.Metric;
import org.centpart.prior.Base;
import org.centpart.prior.CenteredPrior;
import org.centpart.runtime.Monitor;

/** Reads a prior on partitions from the arguments whose names start with "prior_". */
final class PriorDecoder {
  private PriorDecoder() {}

  static CenteredPrior decode(Values in, Monitor monitor) {
    if (in.has("prior_gamma")) {
      double[] gamma = in.doubles("prior_gamma");
      return in.has("prior_log_normalizers")
          ? CenteredPrior.withEstimatedGammaPsi(
              base(in),
              distance(in),
              gamma[0],
              gamma[1],
              in.doubles("prior_psi"),
              in.doubles("prior_log_normalizers"))
          : CenteredPrior.withGammaPsi(base(in), distance(in), gamma[0], gamma[1], monitor);
    }
    if (in.has("prior_psi_probabilities")) {
      return CenteredPrior.withDiscretePsi(
          base(in),
          distance(in),
          in.doubles("prior_psi"),
          in.doubles("prior_psi_probabilities"),
          in.doubles("prior_log_normalizers"));
    }
    return CenteredPrior.of(base(in), distance(in), in.number("prior_psi"));
  }

  static Base base(Values in) {
    String name = in.string("prior_base");
    double[] values = name.equals("uniform") ? new double[0] : in.doubles("prior_parameters");
    return switch (name) {
      case "uniform" -> Base.uniform();
      case "dp" -> Base.dirichletProcess(values[0]);
      case "py" -> Base.pitmanYor(values[0], values[1]);
      case "dirichlet" -> Base.dirichlet((int) values[0], values[1]);
      default -> throw new IllegalArgumentException("No base named " + name);
    };
  }

  /** The centers come one after another, labelled from 0, with -1 for an unknown item. */
  static CenterDistance distance(Values in) {
    return CenterDistance.of(
        Metric.valueOf(in.string("prior_distance").toUpperCase(Locale.ROOT)),
        rows(in.ints("prior_centers"), in.integer("prior_items")),
        in.has("prior_weights") ? in.doubles("prior_weights") : null);
  }

  /** Cuts partitions that come one after another. */
  static int[][] rows(int[] flat, int items) {
    int[][] rows = new int[flat.length / items][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = Arrays.copyOfRange(flat, row * items, (row + 1) * items);
    }
    return rows;
  }
}
